package dev.detent.testkit;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A refusal by the stand-in API server, in a real server's words. */
final class ApiError extends RuntimeException {
  private final int status;
  private final ObjectNode body;

  ApiError(int status, String reason, String message) {
    super(message, null, false, false);
    this.status = status;
    this.body = ApiReply.statusBody(status, reason, message);
  }

  static ApiError badRequest(String message) {
    return new ApiError(400, "BadRequest", message);
  }

  static ApiError notFound(String pod) {
    return new ApiError(404, "NotFound", "pods \"" + pod + "\" not found").about(pod, "pods");
  }

  static ApiError conflict(String pod, String cause) {
    String message = "Operation cannot be fulfilled on pods \"" + pod + "\": " + cause;
    return new ApiError(409, "Conflict", message).about(pod, "pods");
  }

  static ApiError invalid(String pod, String field, String cause) {
    String message = "Pod \"" + pod + "\" is invalid: " + field + ": " + cause;
    ApiError error = new ApiError(422, "Invalid", message).about(pod, "Pod");
    error.body.withArray("/details/causes").addObject().put("message", cause).put("field", field);
    return error;
  }

  ApiError about(String name, String kind) {
    body.putObject("details").put("name", name).put("kind", kind);
    return this;
  }

  ApiReply reply() {
    return ApiReply.json(status, body);
  }
}
