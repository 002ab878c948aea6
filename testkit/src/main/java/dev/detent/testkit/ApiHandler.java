package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;

/** Counts each request, applies the faults, and routes it. */
final class ApiHandler implements HttpHandler {
  private final PodStore store;
  private final PodWrites writes;
  private final PodLists lists;
  private final PodLogs logs;
  private final ApiFaults faults;
  private final Consumer<ApiRequest> observer;

  ApiHandler(PodStore store, PodLogs logs, ApiFaults faults, Consumer<ApiRequest> observer) {
    this.store = store;
    this.writes = new PodWrites(store);
    this.lists = new PodLists(store);
    this.logs = logs;
    this.faults = faults;
    this.observer = observer;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try {
      serve(ApiRequest.read(exchange), exchange);
    } catch (ApiError e) {
      e.reply().send(exchange);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      ApiReply.failure(500, "InternalError", "the stand-in failed: " + e).send(exchange);
    } finally {
      // With no reply begun, this drops the connection.
      exchange.close();
    }
  }

  private void serve(ApiRequest request, HttpExchange exchange)
      throws IOException, InterruptedException {
    boolean fromKubelet = request.header("user-agent").equals(Kubelet.USER_AGENT);
    if (!fromKubelet) {
      observer.accept(request);
      Optional<ApiReply> canned = faults.intercept(request);
      if (canned.isPresent()) {
        canned.get().send(exchange);
        return;
      }
    }
    switch (request.action()) {
      case "watch" -> new PodWatch(store, faults, request, exchange).stream();
      case "log" -> logs.serve(request, exchange);
      default -> {
        ApiReply reply = answer(request);
        if (fromKubelet || faults.delivers(request, reply)) {
          reply.send(exchange);
        }
      }
    }
  }

  private ApiReply answer(ApiRequest request) {
    try {
      return ApiReply.json(request.verb().equals("create") ? 201 : 200, carryOut(request));
    } catch (ApiError e) {
      return e.reply();
    }
  }

  private JsonNode carryOut(ApiRequest request) {
    String namespace = request.namespace();
    String name = request.name();
    JsonNode body = request.body();
    String type = request.header("content-type");
    return switch (request.verb() + "/" + request.subresource()) {
      case "create/" -> writes.create(namespace, body, request.param("dryRun").equals("All"));
      case "get/", "get/status" -> store.get(namespace, name);
      case "list/" -> lists.list(request);
      case "patch/" -> writes.patch(namespace, name, false, type, body);
      case "patch/status" -> writes.patch(namespace, name, true, type, body);
      case "delete/" -> writes.delete(namespace, name, deleteOptions(request));
      case "create/binding" -> {
        writes.bind(namespace, name, body.at("/target/name").asText());
        yield Json.object().put("kind", "Status").put("status", "Success").put("code", 201);
      }
      default -> throw new ApiError(405, "MethodNotAllowed", "the stand-in does not serve this");
    };
  }

  /** A real server reads the query only when there is no body. */
  private static JsonNode deleteOptions(ApiRequest request) {
    long grace = request.number("gracePeriodSeconds", -1);
    return request.body().isMissingNode() && grace >= 0
        ? Json.object().put("gracePeriodSeconds", grace)
        : request.body();
  }
}
