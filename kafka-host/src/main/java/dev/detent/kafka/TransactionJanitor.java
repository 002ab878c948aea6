package dev.detent.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts the transactions of instances that have left the group. Until one ends, its partitions can
 * be neither restored nor read, and a broker would wait out its time-out and then a 10 s sweep.
 */
final class TransactionJanitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TransactionJanitor.class);

  // Adds to the silence after a crash; each look is one small request to each broker.
  private static final Duration INTERVAL = Duration.ofMillis(500);

  // A working instance commits well within this, so the group is rarely asked for its members.
  private static final Duration SUSPECT_AFTER = Duration.ofSeconds(1);

  private final String group;
  private final Pattern ours;
  private final Admin admin;
  private final ScheduledExecutorService timer;
  private String lastFailure = "";

  TransactionJanitor(String group, KafkaSettings kafka) {
    this.group = group;
    this.ours = Pattern.compile(Pattern.quote(group) + "-[-0-9a-f]{36}-\\d+");
    this.admin = Admin.create(kafka.client());
    this.timer =
        Executors.newSingleThreadScheduledExecutor(
            work -> {
              Thread thread = new Thread(work, group + "-janitor");
              thread.setDaemon(true);
              return thread;
            });
    var unused =
        timer.scheduleWithFixedDelay(
            this::sweep, INTERVAL.toMillis(), INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void sweep() {
    try {
      abortOrphans();
      lastFailure = "";
    } catch (ExecutionException | RuntimeException e) {
      String failure = e.toString();
      if (!failure.equals(lastFailure)) {
        LOG.warn(
            "Cannot look for the transactions of dead instances, so a takeover may be slow: {}",
            failure);
      }
      lastFailure = failure;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void abortOrphans() throws ExecutionException, InterruptedException {
    var stale =
        new ListTransactionsOptions()
            .filterStates(List.of(TransactionState.ONGOING))
            .filterOnDuration(SUSPECT_AFTER.toMillis());
    // Broker by broker, so that one which is down hides only its own transactions.
    List<String> open = new ArrayList<>();
    ExecutionException failure = null;
    for (var broker : admin.listTransactions(stale.timeoutMs(2000)).byBrokerId().get().values()) {
      try {
        broker.get().stream()
            .map(TransactionListing::transactionalId)
            .filter(ours.asMatchPredicate())
            .forEach(open::add);
      } catch (ExecutionException e) {
        failure = e;
      }
    }
    if (!open.isEmpty()) {
      // Asked second: whoever had a transaction open and is no member now can never commit it.
      admin.describeConsumerGroups(List.of(group)).all().get().values().stream()
          .flatMap(description -> description.members().stream())
          .map(TransactionJanitor::transactionalId)
          .forEach(open::remove);
    }
    if (!open.isEmpty()) {
      LOG.info("Aborting the transactions of instances that have left: {}", open);
      admin.fenceProducers(open).all().get();
    }
    if (failure != null) {
      throw failure;
    }
  }

  /**
   * Streams names a consumer {@code APP-PROCESS-StreamThread-N-consumer}, and its producer {@code
   * APP-PROCESS-N}.
   */
  private static String transactionalId(MemberDescription member) {
    return member.clientId().replaceFirst("-StreamThread-(\\d+)-consumer$", "-$1");
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }
}
