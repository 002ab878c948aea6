package dev.detent.api.model;

import dev.detent.schemas.Problem;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a delete, run, kill, pause, resume or backfill. The body of such a request is the
 * {@code Command} of the commands topic, in which {@code type} and {@code id} may be left out.
 *
 * @param jobs the Jobs that it made or is ending
 * @param repeated its id had been seen, so nothing more was done
 * @param nextSlot after a resume
 */
public record CommandReply(
    String message,
    List<String> jobs,
    boolean repeated,
    @Nullable Instant nextSlot,
    List<Problem> warnings) {}
