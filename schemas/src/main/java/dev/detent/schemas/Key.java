package dev.detent.schemas;

import java.util.Optional;
import java.util.regex.Pattern;

/** Names a JobConfig, or a Job that has none. Its text is the key on every topic. */
public record Key(String namespace, String name) {
  public static final String DEFAULT_NAMESPACE = "default";

  private static final String LABEL = "[a-z0-9](?:[-a-z0-9]*[a-z0-9])?";
  private static final Pattern NAMESPACE = Pattern.compile(LABEL);
  private static final Pattern NAME = Pattern.compile(LABEL + "(?:\\." + LABEL + ")*");

  /** Names become Kubernetes label values, which end here. */
  public static final int MAX_NAME = 63;

  /** Reads {@code namespace/name}; empty when the text is not a key. */
  public static Optional<Key> parse(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      return Optional.empty();
    }
    Key key = new Key(text.substring(0, slash), text.substring(slash + 1));
    return isNamespace(key.namespace) && isName(key.name) ? Optional.of(key) : Optional.empty();
  }

  public static boolean isNamespace(String text) {
    return text.length() <= MAX_NAME && NAMESPACE.matcher(text).matches();
  }

  public static boolean isName(String text) {
    return text.length() <= MAX_NAME && NAME.matcher(text).matches();
  }

  @Override
  public String toString() {
    return namespace + "/" + name;
  }
}
