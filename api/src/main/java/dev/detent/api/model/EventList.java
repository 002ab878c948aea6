package dev.detent.api.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.detent.schemas.message.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of events, by JobConfig and then oldest first.
 *
 * @param next the {@code continue} of the next page; absent on the last
 */
public record EventList(
    @JsonInclude List<Event> items, @JsonProperty("continue") @Nullable String next) {}
