package dev.detent.api.model;

/** What a client must know of the API beside its records. Read those with {@code Json.MAPPER}. */
public final class Api {
  public static final String ROOT = "/api/v1";

  /** Sixteen manifests of the greatest size, or thousands of usual ones. */
  public static final int MAX_BODY_BYTES = 8 * 1024 * 1024;

  /** The documents of one apply, which must all be answered while the caller waits. */
  public static final int MAX_DOCUMENTS = 5000;

  /** On a log: {@code live} from the executor, or {@code saved} for the last lines alone. */
  public static final String LOG_SOURCE_HEADER = "Detent-Log-Source";

  /** On a log: the name of the task that wrote it. */
  public static final String LOG_TASK_HEADER = "Detent-Task";

  private Api() {}
}
