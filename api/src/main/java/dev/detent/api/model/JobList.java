package dev.detent.api.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of Jobs, by JobConfig and then by slot, without their tasks' output.
 *
 * @param next the {@code continue} of the next page; absent on the last
 */
public record JobList(
    @JsonInclude List<Job> items, @JsonProperty("continue") @Nullable String next) {}
