package dev.detent.e2e.operating;

import dev.detent.testkit.KafkaCluster;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** A broker that asks for SASL, and allows each service only what the manual's table lists. */
record GuardedKafka(KafkaCluster cluster) implements AutoCloseable {
  private static final String MODULE =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";
  private static final Pattern ROW =
      Pattern.compile(
          "(?m)^\\| (both|scheduler|executor) \\| (\\w+) \\| `([^`*]+)(\\*?)` \\| (.+) \\|$");

  static GuardedKafka start() {
    Map<String, String> settings = new HashMap<>(KafkaCluster.QUICK_SETTINGS);
    settings.put(
        "listener.security.protocol.map",
        "CLIENT:SASL_PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("sasl.enabled.mechanisms", "PLAIN");
    settings.put(
        "listener.name.client.plain.sasl.jaas.config",
        Stream.of("admin", "scheduler", "executor")
            .map(user -> "user_%s=\"%s\"".formatted(user, password(user)))
            .collect(Collectors.joining(" ", MODULE, ";")));
    settings.put(
        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    // The broker itself is anonymous, on listeners that no service is told of.
    settings.put("super.users", "User:admin;User:ANONYMOUS");
    return new GuardedKafka(KafkaCluster.start(1, settings, KafkaCluster.QUICK_JVM));
  }

  static String password(String user) {
    return "hunter2-of-" + user;
  }

  void grantWhatTheManualLists() throws Exception {
    List<AclBinding> acls = new ArrayList<>();
    for (MatchResult row : ROW.matcher(Outside.read("docs/security.md")).results().toList()) {
      var resource =
          new ResourcePattern(
              ResourceType.valueOf(constant(row.group(2))),
              row.group(3),
              row.group(4).isEmpty() ? PatternType.LITERAL : PatternType.PREFIXED);
      for (String user :
          row.group(1).equals("both") ? List.of("scheduler", "executor") : List.of(row.group(1))) {
        for (String operation : row.group(5).split(", ", -1)) {
          acls.add(
              new AclBinding(
                  resource,
                  new AccessControlEntry(
                      "User:" + user,
                      "*",
                      AclOperation.valueOf(constant(operation)),
                      AclPermissionType.ALLOW)));
        }
      }
    }
    try (Admin admin = Admin.create(client("admin"))) {
      admin.createAcls(acls).all().get();
      Outside.eventually()
          .until(() -> admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(acls));
    }
  }

  private static String constant(String word) {
    return word.replaceAll("(?<=.)([A-Z])", "_$1").toUpperCase(Locale.ROOT);
  }

  Map<String, Object> client(String user) {
    return new HashMap<>(
        Map.of(
            "bootstrap.servers",
            cluster.bootstrapServers(),
            "security.protocol",
            "SASL_PLAINTEXT",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            MODULE + "username=\"%s\" password=\"%s\";".formatted(user, password(user))));
  }

  /** The text of a {@code --kafka-config} file. */
  String clientFile(String user) {
    return client(user).entrySet().stream()
        .map(entry -> entry.getKey() + "=" + entry.getValue())
        .collect(Collectors.joining("\n"));
  }

  @Override
  public void close() {
    cluster.close();
  }
}
