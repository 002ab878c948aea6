package dev.detent.api.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;

/** The coming slots of an expression, and the expression in words. */
public record NextSlots(@JsonInclude List<Instant> next, String description) {}
