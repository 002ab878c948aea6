package dev.detent.executor.pod;

/** The requests that the runtime makes. They are all that its role must allow. */
enum Verb {
  CREATE("POST"),
  GET("GET"),
  LIST("GET"),
  WATCH("GET"),
  PATCH("PATCH"),
  DELETE("DELETE"),
  LOG("GET");

  final String method;

  Verb(String method) {
    this.method = method;
  }
}
