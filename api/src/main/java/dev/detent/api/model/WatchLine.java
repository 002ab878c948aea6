package dev.detent.api.model;

import dev.detent.schemas.message.Event;
import org.jspecify.annotations.Nullable;

/**
 * One line of a watch. With neither field, it only keeps the connection alive.
 *
 * @param end on the last line: why the server ended the watch. Events after it are missed
 */
public record WatchLine(@Nullable Event event, @Nullable String end) {}
