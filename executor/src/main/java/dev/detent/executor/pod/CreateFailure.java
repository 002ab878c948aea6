package dev.detent.executor.pod;

import java.util.regex.Pattern;

/**
 * What a failed create means. Several causes share one status code and one reason, and differ only
 * in their message.
 *
 * @param reason one word for the Job's status
 */
record CreateFailure(Kind kind, String reason) {
  enum Kind {
    /** Some Pod has the name, perhaps this task's own. */
    NAME_TAKEN,
    /** Nothing was created, and a later try may work. The pending time-out ends the wait. */
    PASSING,
    /** The Pod may exist, or may be about to. */
    UNKNOWN,
    /** No try will work. */
    PERMANENT
  }

  private static final Pattern TOO_LARGE = Pattern.compile("request is too large|larger than max");
  private static final Pattern QUOTA = Pattern.compile("exceeded quota|status unknown for quota");

  static CreateFailure of(Reply reply) {
    String message = reply.message();
    return switch (reply.code()) {
      case Reply.NOT_SENT -> passing("ClusterUnreachable");
      case 400, 422 -> permanent("Invalid");
      case 401 -> passing("Unauthorized");
      case 403 -> forbidden(message);
      case 404 -> reply.notFound() ? permanent("NamespaceNotFound") : passing("ClusterError");
      case 409 ->
          reply.reason().equals("AlreadyExists")
              ? new CreateFailure(Kind.NAME_TAKEN, "NameTaken")
              : passing("Conflict");
      case 413 -> permanent("TooLarge");
      case 429 -> passing("Throttled");
      default -> {
        if (TOO_LARGE.matcher(message).find()) {
          yield permanent("TooLarge");
        }
        yield message.contains("resourceVersion should not be set")
            ? permanent("Invalid")
            : new CreateFailure(Kind.UNKNOWN, "ClusterError");
      }
    };
  }

  private static CreateFailure forbidden(String message) {
    if (QUOTA.matcher(message).find()) {
      return passing("QuotaExceeded");
    }
    // An operator can grant the role, and a new namespace gets its service account in a moment.
    if (message.contains("cannot create resource")
        || message.contains("serviceaccount \"default\" not found")) {
      return passing("Forbidden");
    }
    return permanent("Forbidden");
  }

  private static CreateFailure passing(String reason) {
    return new CreateFailure(Kind.PASSING, reason);
  }

  private static CreateFailure permanent(String reason) {
    return new CreateFailure(Kind.PERMANENT, reason);
  }
}
