package dev.detent.executor.task;

/**
 * Names one attempt at one index of a Job. A Pod carries all of it, so that it can be traced back.
 *
 * @param key the Job's record key, which decides the partition that owns the task
 * @param name the Pod's name: fixed by the Job, the index and the attempt
 * @param attempt from 1
 */
public record TaskId(
    String key, String job, String jobUid, String namespace, String name, int index, int attempt) {}
