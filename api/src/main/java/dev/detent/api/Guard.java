package dev.detent.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.Texts;
import io.javalin.http.Context;
import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who is answered. Whoever can submit a JobConfig can run code. */
final class Guard {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  // Any port, since a tunnel may bring the page here from another.
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?", Pattern.CASE_INSENSITIVE);

  private static final String BEARER = "Bearer ";

  private final ServerSettings settings;
  private final Listener listener;

  Guard(ServerSettings settings, Listener listener) {
    this.settings = settings;
    this.listener = listener;
  }

  /** Runs before every request. */
  void screen(Context context) {
    context.header("Content-Security-Policy", POLICY);
    context.header("X-Content-Type-Options", "nosniff");
    context.header("Referrer-Policy", "no-referrer");
    context.header("Cache-Control", "no-store");
    if (listener.loopback()) {
      refuseOtherSites(requireNonNullElse(context.header("Host"), ""), context.header("Origin"));
    }
  }

  /** A web site can make a browser call loopback, by its address or by a name that it rebinds. */
  private void refuseOtherSites(String host, @Nullable String origin) {
    if (!LOOPBACK_HOST.matcher(host).matches()
        && !host.equalsIgnoreCase(listener.url().getAuthority())) {
      throw new Failure(
          403, "this server listens on loopback, and is not the host " + Texts.quote(host));
    }
    if (origin != null
        && !origin.equalsIgnoreCase("http://" + host)
        && !origin.equalsIgnoreCase("https://" + host)) {
      throw new Failure(403, "requests from the site " + Texts.quote(origin) + " are refused");
    }
  }

  void require(Routes.Access access, Context context) {
    if (access == Routes.Access.ANYONE || settings.token() == null) {
      return;
    }
    String header = requireNonNullElse(context.header("Authorization"), "");
    if (!header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      throw new Failure(401, "this server needs a bearer token");
    }
    String shown = header.substring(BEARER.length()).strip();
    if (matches(shown, settings.token())) {
      return;
    }
    if (!matches(shown, settings.readToken())) {
      throw new Failure(401, "the token is not one that this server knows");
    }
    if (access != Routes.Access.READ) {
      throw new Failure(403, "the token is read-only");
    }
  }

  /** Takes a time that depends only on the length of what was shown. */
  private static boolean matches(String shown, @Nullable String token) {
    return token != null && MessageDigest.isEqual(shown.getBytes(UTF_8), token.getBytes(UTF_8));
  }
}
