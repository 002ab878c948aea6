package dev.detent.api;

import static java.util.Objects.requireNonNull;

import dev.detent.api.model.Api;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Pattern;

/** Serves the web page's files and the OpenAPI document. They hold no data, so need no token. */
final class Resources {
  private static final Pattern FILE = Pattern.compile("[a-z-]+\\.(js|css|svg)");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml",
          "json", Call.JSON);

  private Resources() {}

  static void addTo(Routes routes) {
    routes.open(Api.ROOT + "/openapi.json", call -> send(call, "openapi.json"));
    routes.open("/", call -> send(call, "web/index.html"));
    routes.open(
        "/web/{file}",
        call -> {
          String file = call.context().pathParam("file");
          if (!FILE.matcher(file).matches()) {
            throw missing();
          }
          send(call, "web/" + file);
        });
  }

  private static void send(Call call, String path) throws IOException {
    try (InputStream in = Resources.class.getResourceAsStream(path)) {
      if (in == null) {
        throw missing();
      }
      String extension = path.substring(path.lastIndexOf('.') + 1);
      call.reply(requireNonNull(TYPES.get(extension)), in.readAllBytes());
    }
  }

  private static Failure missing() {
    return new Failure(404, "there is no such file");
  }
}
