package dev.detent.executor.host;

import dev.detent.kafka.Alarms;
import dev.detent.kafka.Topics;

/**
 * What the partitions of one instance share.
 *
 * @param url this instance's, for statuses
 */
record Wiring(
    Topics topics,
    Runtimes runtimes,
    Ownership ownership,
    Alarms alarms,
    ExecutorMetrics metrics,
    String url) {}
