package dev.detent.api;

import dev.detent.api.model.Api;
import dev.detent.api.model.ApiError;
import dev.detent.schemas.Texts;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every route with who may call it, so that none can be added without saying so. */
final class Routes {
  private static final Logger LOG = LoggerFactory.getLogger(Routes.class);

  static final String NAMESPACE = Api.ROOT + "/namespaces/{namespace}";
  static final String JOBCONFIG = NAMESPACE + "/jobconfigs/{name}";
  static final String JOB = NAMESPACE + "/jobs/{name}";

  enum Access {
    ANYONE,
    READ,
    FULL
  }

  interface Handler {
    void handle(Call call) throws IOException, InterruptedException;
  }

  record Route(HandlerType method, String path, Access access, Handler handler) {}

  private final List<Route> routes = new ArrayList<>();

  void open(String path, Handler handler) {
    routes.add(new Route(HandlerType.GET, path, Access.ANYONE, handler));
  }

  void get(String path, Handler handler) {
    routes.add(new Route(HandlerType.GET, path, Access.READ, handler));
  }

  void post(String path, Handler handler) {
    routes.add(new Route(HandlerType.POST, path, Access.FULL, handler));
  }

  void delete(String path, Handler handler) {
    routes.add(new Route(HandlerType.DELETE, path, Access.FULL, handler));
  }

  List<Route> all() {
    return List.copyOf(routes);
  }

  void install(RoutesConfig javalin, Guard guard) {
    javalin.before(guard::screen);
    for (Route route : routes) {
      io.javalin.http.Handler guarded =
          context -> {
            guard.require(route.access(), context);
            route.handler().handle(Call.checked(context));
          };
      javalin.addHttpHandler(route.method(), route.path(), guarded);
      if (route.access() == Access.ANYONE) {
        // Left to itself, Javalin answers every HEAD with 200, even that of a failing probe.
        javalin.head(route.path(), guarded);
      }
    }
    javalin.exception(Failure.class, (failure, context) -> fail(context, failure));
    javalin.exception(HttpResponseException.class, Routes::noRoute);
    javalin.exception(Exception.class, Routes::unexpected);
  }

  private static void noRoute(HttpResponseException e, Context context) {
    String request = context.method().name() + " " + Texts.printable(context.path(), 200);
    fail(
        context,
        new Failure(
            e.getStatus(),
            "there is no route " + request + "; a scheduler lists them at /api/v1/openapi.json"));
  }

  private static void unexpected(Exception e, Context context) {
    if (e instanceof InterruptedException) {
      fail(context, new Failure(503, "this instance is stopping"));
      return;
    }
    LOG.error("Cannot answer {} {}", context.method(), Texts.printable(context.path(), 200), e);
    fail(context, new Failure(500, "the server failed; its log has the cause"));
  }

  private static void fail(Context context, Failure failure) {
    ApiError error = failure.error();
    if (error.status() == 503) {
      context.header("Retry-After", "1");
    } else if (error.status() == 401) {
      context.header("WWW-Authenticate", "Bearer");
    }
    new Call(context.status(error.status())).reply(error);
  }
}
