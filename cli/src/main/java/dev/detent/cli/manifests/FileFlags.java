package dev.detent.cli.manifests;

import static java.util.Objects.requireNonNull;

import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.read.Document;
import dev.detent.schemas.read.Documents;
import dev.detent.schemas.read.ManifestReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessMode;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The {@code -f} flag: files, folders and standard input. */
public final class FileFlags {
  private static final String STANDARD_INPUT = "-";

  /** Takes the documents one at a time. */
  public interface Visitor {
    void visit(Found found) throws Failure;
  }

  @CommandLine.Option(
      names = {"-f", "--filename"},
      paramLabel = "FILE",
      description =
          "Manifests in YAML or JSON: a file, a folder, or - for standard input. Repeatable.")
  List<String> given = new ArrayList<>();

  @CommandLine.Option(
      names = {"-R", "--recursive"},
      fallbackValue = "true",
      description = "Also read the folders within a folder.")
  boolean recursive;

  public boolean isEmpty() {
    return given.isEmpty();
  }

  /**
   * Reads the documents in order, holding one at a time. A missing file fails before any is read.
   *
   * @param namespace the one that was asked for, if any
   */
  public void read(@Nullable String namespace, Visitor visitor) throws Failure {
    int documents = 0;
    for (String file : files()) {
      boolean piped = file.equals(STANDARD_INPUT);
      String name = piped ? "<stdin>" : file;
      try (InputStream in = piped ? System.in : new FileInputStream(file)) {
        Documents all = Documents.read(in);
        for (Document document = all.next(); document != null; document = all.next()) {
          documents++;
          visitor.visit(new Found(name, document, ManifestReader.read(document, namespace)));
        }
      } catch (IOException e) {
        throw new Failure("Cannot read " + name, e);
      }
    }
    if (documents == 0) {
      throw new Failure(
          "There are no manifests in "
              + String.join(", ", given).replaceFirst("^-$", "standard input")
              + ".");
    }
  }

  private List<String> files() throws Failure {
    List<String> files = new ArrayList<>();
    for (String name : given) {
      Path path = Path.of(name);
      try {
        if (name.equals(STANDARD_INPUT)) {
          files.add(name);
        } else if (Files.isDirectory(path) && !name.isEmpty()) {
          files.addAll(inFolder(path));
        } else {
          path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
          files.add(name);
        }
      } catch (IOException e) {
        throw new Failure("Cannot read " + name, e);
      } catch (UncheckedIOException e) {
        throw new Failure("Cannot read all of " + name, requireNonNull(e.getCause()));
      }
    }
    return files.stream().distinct().toList();
  }

  private List<String> inFolder(Path folder) throws IOException, Failure {
    try (Stream<Path> all =
        Files.walk(folder, recursive ? Integer.MAX_VALUE : 1, FileVisitOption.FOLLOW_LINKS)) {
      List<String> files =
          all.filter(Files::isRegularFile)
              // A mounted ConfigMap holds each file a second time, in a hidden folder.
              .filter(file -> !("/" + folder.relativize(file)).contains("/."))
              .map(Path::toString)
              .filter(name -> name.matches("(?is).*\\.(?:ya?ml|json)"))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new Failure(
            folder
                + " has no .yaml, .yml or .json file"
                + (recursive ? "." : "; -R reads the folders within it."));
      }
      return files;
    }
  }
}
