package dev.detent.api.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/**
 * One JobConfig in full.
 *
 * @param manifest in its short native form
 * @param jobs finished, then active, then queued; without their tasks' output
 */
public record JobConfigDetail(JobConfigStatus status, JsonNode manifest, List<Job> jobs) {}
