package dev.detent.cli.client;

import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.HttpUrl;
import dev.detent.cli.terminal.Tokens;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Which server a command talks to. */
final class ServerFlags {
  @CommandLine.Option(
      names = {"-s", "--server"},
      paramLabel = "URL",
      converter = HttpUrl.class,
      order = 100,
      description = "Any scheduler. Default: DETENT_SERVER, or http://127.0.0.1:8080.")
  URI server = URI.create("http://127.0.0.1:8080");

  @CommandLine.Option(
      names = "--token",
      paramLabel = "TOKEN",
      order = 101,
      description = "The bearer token. Default: DETENT_TOKEN.")
  @Nullable String token;

  @CommandLine.Option(
      names = "--token-file",
      paramLabel = "FILE",
      order = 102,
      description = "Holds the token. Default: DETENT_TOKEN_FILE.")
  @Nullable Path tokenFile;

  Client connect(PrintWriter err) throws Failure {
    String bearer = Tokens.of(token, tokenFile);
    if (bearer != null && !bearer.strip().matches("[!-~]+")) {
      throw new Failure("A token is printable ASCII with no spaces, and is not empty.");
    }
    return new Client(server, bearer == null ? null : bearer.strip(), err);
  }
}
