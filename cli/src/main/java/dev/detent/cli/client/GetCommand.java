package dev.detent.cli.client;

import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Table;
import dev.detent.cli.terminal.Trees;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine;

/** {@code detent get}. */
@CommandLine.Command(
    name = "get",
    description = {
      "List JobConfigs, with their next slot and last result, or Jobs.",
      "For jobs, a JobConfig's name stands for all of its Jobs."
    },
    footer = {
      "  detent get jobconfigs -A -l team=data",
      "  detent get jobs hello -w",
      "  detent get jobconfig hello -o yaml"
    })
public final class GetCommand extends ClientCommand {
  private static final Duration WATCH_PERIOD = Duration.ofMillis(500);

  @CommandLine.Parameters(
      arity = "1..*",
      paramLabel = "KIND [NAME...]",
      hideParamSyntax = true,
      completionCandidates = Kind.Words.class,
      description = "jobconfigs (jc) or jobs, and then any names.")
  List<String> words = new ArrayList<>();

  @CommandLine.Mixin private final ListFlags list = new ListFlags();

  @CommandLine.Option(names = "--no-headers", description = "Leave out the table's first line.")
  boolean noHeaders;

  private List<Target> names = List.of();

  @Override
  int run(Client client) throws Failure {
    within("--chunk-size", list.chunkSize, 1, 5000);
    Kind said = Kind.of(words.get(0)).orElse(null);
    names = said != null ? targets(said, words.subList(1, words.size())) : targets(null, words);
    Kind kind = said != null ? said : names.get(0).kind();
    if (kind == null || names.stream().anyMatch(name -> name.kind() != kind)) {
      throw wrongUsage(
          "Say what to get: jobconfigs or jobs"
              + (words.get(0).startsWith("ev") ? "; for events, see 'detent events'." : "."));
    }
    if (!names.isEmpty() && (list.selector != null || list.allNamespaces)) {
      throw wrongUsage(
          "A name does not go with -l or -A; NAMESPACE/NAME names one in another namespace.");
    }
    return kind == Kind.JOB
        ? show(kind, new Listing.Jobs(client))
        : show(kind, new Listing.JobConfigs(client));
  }

  private <T> int show(Kind kind, Listing<T> listing) throws Failure {
    List<Column<T>> columns = new ArrayList<>(listing.columns());
    columns.removeIf(column -> column.wide() && list.format != ListFlags.Format.WIDE);
    if (list.allNamespaces) {
      columns.add(0, new Column<>("NAMESPACE", false, item -> listing.keyOf(item).namespace()));
    }
    Table table = new Table(Column.headings(columns), !noHeaders, "");
    Set<T> shown = Set.of();
    do {
      long start = System.nanoTime();
      List<T> items = fetch(kind, listing);
      List<T> changed = new ArrayList<>(items);
      changed.removeIf(shown::contains);
      shown = new HashSet<>(items);
      if (list.tree().isPresent()) {
        printTrees(listing, changed, list.tree().get());
      } else if (list.format == ListFlags.Format.NAME) {
        changed.stream()
            .map(listing::keyOf)
            .forEach(
                key -> out().println(kind.word() + "/" + (list.allNamespaces ? key : key.name())));
      } else if (!changed.isEmpty()) {
        changed.forEach(item -> table.add(Column.row(columns, item)));
        table.print(out());
      } else if (!list.watch) {
        err().println(list.nothing(kind == Kind.JOB ? "Jobs" : "JobConfigs", namespace));
      }
      if (list.watch) {
        // It polls, because not every change is an event; a long list is asked for less often.
        Client.pause(WATCH_PERIOD.plusNanos(2 * (System.nanoTime() - start)));
      }
    } while (list.watch && !out().checkError());
    return 0;
  }

  private <T> List<T> fetch(Kind kind, Listing<T> listing) throws Failure {
    if (names.isEmpty()) {
      return listing.all(list.narrow(Route.in(list.scope(namespace), kind.word() + "s")));
    }
    List<T> items = new ArrayList<>();
    for (Target name : names) {
      items.addAll(listing.named(name.key()));
    }
    return items;
  }

  /** One thing that was asked for by name stands alone, as does each change of a watch. */
  private <T> void printTrees(Listing<T> listing, List<T> items, Trees.Format format)
      throws Failure {
    boolean single =
        names.size() == 1
            && items.size() == 1
            && listing.keyOf(items.get(0)).equals(names.get(0).key());
    try (Trees trees =
        new Trees(
            out(),
            format,
            list.watch ? Trees.Shape.STREAM : single ? Trees.Shape.ONE : Trees.Shape.ITEMS)) {
      for (T item : items) {
        listing.tree(item).ifPresent(trees::add);
      }
    }
  }
}
