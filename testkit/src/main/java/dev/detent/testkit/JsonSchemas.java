package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.AbsoluteIri;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaValidatorsConfig;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import com.networknt.schema.resource.InputStreamSource;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;

/**
 * Checks values against a JSON Schema. A {@code $ref} to another schema is read from the file of
 * that name beside the first, whatever address its {@code $id} gives: nothing is fetched.
 */
public final class JsonSchemas {
  private final String name;
  private final JsonSchema schema;

  private JsonSchemas(String location) {
    name = lastSegment(location);
    String folder = location.substring(0, location.length() - name.length());
    schema =
        JsonSchemaFactory.getInstance(
                SpecVersion.VersionFlag.V202012,
                factory -> factory.schemaLoaders(loaders -> loaders.add(iri -> read(folder, iri))))
            .getSchema(
                SchemaLocation.of("https://schemas.invalid/" + name),
                SchemaValidatorsConfig.builder().formatAssertionsEnabled(true).build());
  }

  public static JsonSchemas file(Path file) {
    return new JsonSchemas(file.toAbsolutePath().normalize().toUri().toString());
  }

  /** Takes a name on the class path, such as {@code schemas/event.schema.json}. */
  public static JsonSchemas resource(String name) {
    URL url = JsonSchemas.class.getResource(name.startsWith("/") ? name : "/" + name);
    if (url == null) {
      throw new IllegalArgumentException(name + " is not on the class path");
    }
    return new JsonSchemas(url.toString());
  }

  /** What is wrong with the value, each with its place. Empty if it is valid. */
  public List<String> violations(JsonNode value) {
    return schema.validate(value).stream().map(ValidationMessage::getMessage).toList();
  }

  /** Fails the test unless the value is valid. */
  public void assertValid(JsonNode value) {
    List<String> violations = violations(value);
    if (!violations.isEmpty()) {
      throw new AssertionError(value + " does not match " + name + ": " + violations);
    }
  }

  private static InputStreamSource read(String folder, AbsoluteIri iri) {
    String address = iri.toString();
    // The library maps the addresses of the standard meta-schemas to copies in its own jar.
    if (address.startsWith("classpath:")) {
      return () -> JsonSchema.class.getResourceAsStream("/" + address.replace("classpath:", ""));
    }
    return () -> URI.create(folder + lastSegment(address)).toURL().openStream();
  }

  private static String lastSegment(String address) {
    return address.substring(address.lastIndexOf('/') + 1);
  }
}
