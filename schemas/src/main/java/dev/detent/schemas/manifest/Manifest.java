package dev.detent.schemas.manifest;

/** A valid native manifest, with its defaults filled in. */
public sealed interface Manifest permits JobConfig, JobRequest {
  String API_VERSION = "detent.dev/v1";
}
