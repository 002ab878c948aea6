package dev.detent.api.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of JobConfigs, by namespace and name.
 *
 * @param next the {@code continue} of the next page; absent on the last
 */
public record JobConfigList(
    @JsonInclude List<JobConfigStatus> items, @JsonProperty("continue") @Nullable String next) {}
