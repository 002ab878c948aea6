package dev.detent.executor.task;

import dev.detent.schemas.manifest.TaskTemplate;
import java.time.Instant;

/**
 * A task that is ready to run.
 *
 * @param template with its variables substituted and the {@code DETENT_} environment added
 */
public record Task(TaskId id, Instant slot, TaskTemplate template) {}
