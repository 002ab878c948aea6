package dev.detent.api;

import dev.detent.schemas.Json;
import java.nio.ByteBuffer;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;

/** Answers in JSON for the requests that Jetty refuses before any route sees them. */
final class JettyErrors implements Request.Handler {
  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    String cause =
        status < 500 && request.getAttribute(ErrorHandler.ERROR_MESSAGE) instanceof String message
            ? message
            : HttpStatus.getMessage(status);
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, Call.JSON);
    response.write(true, ByteBuffer.wrap(Json.bytes(new Failure(status, cause).error())), callback);
    return true;
  }
}
