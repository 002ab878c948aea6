package dev.detent.executor.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** This host's live processes at one moment, and the attempts that they belong to. */
final class ProcessTable {
  /** Set on the wrapper's own processes: the marker, a colon, and the folder in base 64. */
  static final String WRAPPER = "DETENT_WRAPPER";

  private static final Pattern MARK =
      Pattern.compile("DETENT_(WRAPPER|PROCESS)=([0-9a-f.-]+)(?::([\\w-]+))?");
  private static final Pattern PS_LINE =
      Pattern.compile("\\s*(\\d+)\\s+(\\d+)\\s+(\\d+)\\s+([^Z\\s]\\S*)\\s(.*)");

  /** The handle knows its start time, so it never signals a later owner of the pid. */
  private record Row(ProcessHandle handle, long parent, long group) {}

  private final Map<Long, List<Row>> children = new HashMap<>();
  private final Map<Long, List<Row>> groups = new HashMap<>();
  private final Map<Marker, List<Row>> wrappers = new HashMap<>();
  private final Map<Marker, List<Row>> marked = new HashMap<>();
  private final Map<Marker, String> folders = new HashMap<>();

  private ProcessTable() {}

  static ProcessTable read(Platform platform) throws IOException {
    ProcessTable table = new ProcessTable();
    if (platform.proc()) {
      table.readProc();
    } else {
      table.readPs();
    }
    return table;
  }

  static String wrapperMark(Marker marker, Path folder) {
    return marker
        + ":"
        + Base64.getUrlEncoder().withoutPadding().encodeToString(folder.toString().getBytes(UTF_8));
  }

  List<ProcessHandle> wrappers(Marker marker) {
    return wrappers.getOrDefault(marker, List.of()).stream().map(Row::handle).toList();
  }

  /** Where a live wrapper writes, which may be another executor's directory. */
  Optional<Path> folder(Marker marker) {
    return Optional.ofNullable(folders.get(marker))
        .map(encoded -> Path.of(new String(Base64.getUrlDecoder().decode(encoded), UTF_8)))
        .filter(folder -> folder.endsWith(marker.toString()));
  }

  /**
   * The task's own processes, parents first: those with its marker, and, since a program may clear
   * its environment, the group that its wrapper started and whatever descends from any of them.
   */
  List<ProcessHandle> members(Marker marker) {
    Deque<Row> found = new ArrayDeque<>();
    for (Row wrapper : wrappers.getOrDefault(marker, List.of())) {
      children.getOrDefault(wrapper.handle().pid(), List.of()).stream()
          .filter(child -> child.group() == child.handle().pid())
          .forEach(found::add);
    }
    found.addAll(marked.getOrDefault(marker, List.of()));
    Map<Long, ProcessHandle> members = new LinkedHashMap<>();
    for (Row row = found.poll(); row != null; row = found.poll()) {
      long pid = row.handle().pid();
      if (members.putIfAbsent(pid, row.handle()) == null) {
        found.addAll(children.getOrDefault(pid, List.of()));
        found.addAll(groups.getOrDefault(pid, List.of()));
      }
    }
    return List.copyOf(members.values());
  }

  /** What is left of the attempts before this one. */
  List<ProcessHandle> predecessors(Marker marker) {
    return Stream.concat(wrappers.keySet().stream(), marked.keySet().stream())
        .filter(other -> other.precedes(marker))
        .distinct()
        .flatMap(other -> members(other).stream())
        .toList();
  }

  private void readProc() throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(Path.of("/proc"), "[0-9]*")) {
      for (Path entry : entries) {
        String stat = readOrEmpty(entry.resolve("stat"));
        // After the name, which may hold anything: state, parent, group.
        String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", 4);
        // Kernel threads are in group 0, and there are many.
        if (fields.length == 4
            && !fields[0].equals("Z")
            && !(fields[2].equals("0") && fields[1].equals("2"))) {
          ProcessHandle.of(Long.parseLong(entry.getFileName().toString()))
              .ifPresent(
                  handle ->
                      add(handle, fields[1], fields[2], readOrEmpty(entry.resolve("environ"))));
        }
      }
    }
  }

  private static String readOrEmpty(Path file) {
    try {
      return new String(Files.readAllBytes(file), ISO_8859_1);
    } catch (IOException e) {
      // It has just ended, or it is another user's.
      return "";
    }
  }

  private void readPs() throws IOException {
    Process ps =
        new ProcessBuilder(
                "ps",
                "axeww",
                "-o",
                "pid=",
                "-o",
                "ppid=",
                "-o",
                "pgid=",
                "-o",
                "stat=",
                "-o",
                "command=")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    ps.getOutputStream().close();
    try (InputStream out = ps.getInputStream()) {
      for (String line : new String(out.readAllBytes(), ISO_8859_1).lines().toList()) {
        Matcher row = PS_LINE.matcher(line);
        if (row.lookingAt()) {
          ProcessHandle.of(Long.parseLong(row.group(1)))
              .ifPresent(handle -> add(handle, row.group(2), row.group(3), line));
        }
      }
    }
    if (children.isEmpty()) {
      throw new IOException("ps listed no process");
    }
  }

  private void add(ProcessHandle handle, String parent, String group, String environment) {
    Row row = new Row(handle, Long.parseLong(parent), Long.parseLong(group));
    children.computeIfAbsent(row.parent(), pid -> new ArrayList<>()).add(row);
    groups.computeIfAbsent(row.group(), pid -> new ArrayList<>()).add(row);
    Matcher mark = MARK.matcher(environment);
    while (mark.find()) {
      Marker marker = Marker.parse(mark.group(2)).orElse(null);
      if (marker != null) {
        boolean wrapper = mark.group(1).equals("WRAPPER");
        (wrapper ? wrappers : marked).computeIfAbsent(marker, key -> new ArrayList<>()).add(row);
        if (wrapper && mark.group(3) != null) {
          folders.put(marker, mark.group(3));
        }
      }
    }
  }
}
