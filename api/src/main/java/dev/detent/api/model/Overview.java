package dev.detent.api.model;

/** How many JobConfigs there are, and how many of them are in each {@link Condition}. */
public record Overview(int jobConfigs, int failing, int late, int running, int paused) {}
