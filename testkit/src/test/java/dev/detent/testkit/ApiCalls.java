package dev.detent.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Plain HTTP calls to a stand-in API server. */
record ApiCalls(StandInApiServer server) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  HttpResponse<String> send(String method, String path, String type, String body) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(server.url() + path))
            .header("Content-Type", type)
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    return HTTP.send(request, HttpResponse.BodyHandlers.ofString());
  }

  HttpResponse<String> get(String path) throws Exception {
    return send("GET", "/api/v1/namespaces/default/pods" + path, "application/json", "");
  }

  HttpResponse<String> create(JsonNode pod) throws Exception {
    return send("POST", "/api/v1/namespaces/default/pods", "application/json", pod.toString());
  }

  static JsonNode json(String text) {
    return Json.parse(text.getBytes(UTF_8));
  }

  static ObjectNode pod(String name, String app, String... finalizers) {
    ObjectNode pod = Json.object();
    ObjectNode metadata = pod.putObject("metadata").put("name", name);
    if (!app.isEmpty()) {
      metadata.putObject("labels").put("app", app);
    }
    for (String finalizer : finalizers) {
      metadata.withArrayProperty("finalizers").add(finalizer);
    }
    pod.withArray("/spec/containers").addObject().put("name", "main").put("image", "busybox:1");
    return pod;
  }
}
