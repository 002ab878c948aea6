package dev.detent.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.api.model.Api;
import dev.detent.api.model.Job;
import dev.detent.schemas.Key;
import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/** A path of the API, with its query. */
record Route(String text) {
  static Route of(String path) {
    return new Route(Api.ROOT + "/" + path);
  }

  /** A collection in one namespace, or in all for null. */
  static Route in(@Nullable String namespace, String collection) {
    return of(namespace == null ? collection : "namespaces/" + namespace + "/" + collection);
  }

  static Route jobConfig(Key key) {
    return in(key.namespace(), "jobconfigs/" + key.name());
  }

  static Route job(Key key) {
    return in(key.namespace(), "jobs/" + key.name());
  }

  /** Something of a known Job, which the server then need not search for. */
  static Route under(Job job, String part) {
    return job(new Key(job.namespace(), job.name())).then(part).with("jobConfig", job.jobConfig());
  }

  Route then(String part) {
    return new Route(text + "/" + part);
  }

  /** Adds a parameter, unless its value is null. */
  Route with(String name, @Nullable Object value) {
    return value == null
        ? this
        : new Route(
            text
                + (text.contains("?") ? "&" : "?")
                + name
                + "="
                + URLEncoder.encode(value.toString(), UTF_8));
  }
}
