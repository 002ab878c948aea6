package dev.detent.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.api.model.Job;
import dev.detent.cli.terminal.EventLines;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Times;
import dev.detent.cli.terminal.Trees;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.Event;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code detent events}. */
@CommandLine.Command(
    name = "events",
    description = {
      "Print recent decisions and outcomes, oldest first.",
      "With -o wide, each task's last output is shown too."
    },
    footer = {
      "  detent events backup --since 12h",
      "  detent events -A -w",
      "  detent events -w -o json | jq 'select(.type == \"Skipped\")'"
    })
public final class EventsCommand extends ClientCommand {
  @CommandLine.Parameters(
      arity = "0..2",
      paramLabel = "[NAME]",
      hideParamSyntax = true,
      description = "A JobConfig or a Job. Default: all in the namespace.")
  List<String> words = new ArrayList<>();

  @CommandLine.Mixin private final ListFlags list = new ListFlags();

  @CommandLine.Option(
      names = "--since",
      paramLabel = "TIME",
      description = "A time, a date in UTC, or an age such as 90m, 12h or 2d.")
  @Nullable String since;

  @CommandLine.Option(names = "--until", paramLabel = "TIME", description = "Likewise.")
  @Nullable String until;

  /** The past events, if there can be any, and what narrows a watch to the same. */
  private record Scope(
      @Nullable Route past,
      @Nullable String namespace,
      @Nullable String name,
      @Nullable String job) {}

  @Override
  int run(Client client) throws Failure {
    within("--chunk-size", list.chunkSize, 1, 5000);
    if (list.format == ListFlags.Format.NAME || (list.watch && until != null)) {
      throw wrongUsage(
          list.format == ListFlags.Format.NAME
              ? "Events have no names to print."
              : "--until does not go with --watch.");
    }
    Instant from = moment("--since", since, Times.Edge.START);
    Instant to = moment("--until", until, Times.Edge.END);
    Scope scope = scope(client);
    // Opened first, so that no event falls between the list and the watch.
    Watch watch =
        list.watch ? new Watch(client, scope.namespace(), scope.name(), scope.job()) : null;
    List<Event> past = new ArrayList<>();
    if (scope.past() != null) {
      past.addAll(
          client.list(
              list.narrow(scope.past()).with("since", from).with("until", to), Event.class));
    }
    past.sort(Comparator.comparing(Event::at));
    try (Trees trees =
        list.tree()
            .map(
                format ->
                    new Trees(out(), format, list.watch ? Trees.Shape.STREAM : Trees.Shape.ITEMS))
            .orElse(null)) {
      past.forEach(event -> print(event, trees));
      if (watch != null) {
        follow(client, watch, new HashSet<>(past), trees);
      } else if (past.isEmpty()) {
        err()
            .println(
                words.isEmpty() ? list.nothing("events", namespace) : "There are no such events.");
      }
    }
    return 0;
  }

  private void follow(Client client, Watch watch, Set<Event> printed, @Nullable Trees trees)
      throws Failure {
    Map<String, Boolean> selected = new HashMap<>();
    while (!out().checkError()) {
      Event event = watch.next();
      // Only a new manifest can change a JobConfig's labels.
      if (list.selector != null
          && (event instanceof Event.Accepted || !selected.containsKey(event.key()))) {
        selected.put(event.key(), isSelected(client, event.key()));
      }
      if (!printed.remove(event) && selected.getOrDefault(event.key(), true)) {
        print(event, trees);
      }
    }
  }

  private boolean isSelected(Client client, String text) throws Failure {
    Key key = Key.parse(text).orElse(null);
    return key != null
        && client
            .find(
                Route.jobConfig(key)
                    .then("events")
                    .with("labelSelector", list.selector)
                    .with("limit", 1),
                JsonNode.class)
            .filter(page -> !page.path("items").isEmpty())
            .isPresent();
  }

  private Scope scope(Client client) throws Failure {
    if (words.isEmpty()) {
      return new Scope(
          Route.in(list.scope(namespace), "events"), list.scope(namespace), null, null);
    }
    Target target = onlyTarget(words);
    Key key = target.key();
    if (target.jobConfig(client).isPresent()) {
      return new Scope(Route.jobConfig(key).then("events"), key.namespace(), key.name(), null);
    }
    Optional<Job> job = target.job(client);
    if (job.isPresent()) {
      return new Scope(
          Route.under(job.get(), "events"), key.namespace(), job.get().key().name(), key.name());
    }
    if (!list.watch || target.kind() == Kind.JOB) {
      throw target.notFound();
    }
    err().println("There is no JobConfig " + key + " yet; watching for it.");
    return new Scope(null, key.namespace(), key.name(), null);
  }

  private void print(Event event, @Nullable Trees trees) {
    if (trees != null) {
      trees.add(Json.MAPPER.valueToTree(event));
    } else {
      out()
          .println(
              list.format == ListFlags.Format.WIDE
                  ? String.join("\n", EventLines.withOutput(event))
                  : EventLines.line(event));
    }
  }

  private @Nullable Instant moment(String flag, @Nullable String text, Times.Edge edge) {
    if (text == null) {
      return null;
    }
    return Times.age(text)
        .map(Instant.now()::minus)
        .orElseGet(() -> time(flag, text, ZoneOffset.UTC, edge));
  }
}
