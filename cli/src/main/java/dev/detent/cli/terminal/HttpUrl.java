package dev.detent.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Set;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the base URL of a server. {@code host:port} means HTTP. */
public final class HttpUrl implements ITypeConverter<URI> {
  @Override
  public URI convert(String text) {
    try {
      URI url = new URI((text.contains("://") ? text : "http://" + text).replaceFirst("/+$", ""));
      if (Set.of("http", "https").contains(requireNonNullElse(url.getScheme(), ""))
          && url.getHost() != null
          && url.getPort() <= 65_535
          && url.getUserInfo() == null
          && url.getQuery() == null
          && url.getFragment() == null) {
        return url;
      }
    } catch (URISyntaxException e) {
      // Refused below.
    }
    throw new TypeConversionException("expected a URL such as http://detent.example:8080");
  }
}
