package dev.detent.schemas.values;

import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.values.TemplateTexts.Kind;
import dev.detent.schemas.values.TemplateTexts.Place;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Warns where a free-text option becomes part of a shell script, and so could run as code. */
final class ShellScripts {
  private static final Set<String> SHELLS =
      Set.of("sh", "bash", "dash", "ash", "zsh", "ksh", "mksh", "fish");
  private static final Pattern SCRIPT_FLAG = Pattern.compile("-(?=[a-zA-Z]*+$).*c.*");
  private static final Pattern FLAG_WITH_VALUE =
      Pattern.compile("[-+][a-zA-Z]*[oO]|--rcfile|--init-file");

  /** An escaped dollar, or a reference that the kubelet expands. */
  private static final Pattern KUBELET_REFERENCE = Pattern.compile("\\$\\$|\\$\\(([\\w.-]++)\\)");

  private final Set<String> freeText;

  ShellScripts(List<Option> options) {
    freeText =
        options.stream()
            .filter(OptionValue::freeText)
            .map(option -> "option." + option.name())
            .collect(Collectors.toSet());
  }

  List<Problem> check(Map<Place, String> texts, String at) {
    Map<String, List<Map.Entry<Place, String>>> owners = new LinkedHashMap<>();
    for (Map.Entry<Place, String> text : texts.entrySet()) {
      owners.computeIfAbsent(text.getKey().owner(), owner -> new ArrayList<>()).add(text);
    }
    return owners.values().stream()
        .flatMap(owned -> checkOwner(owned, at).stream())
        .limit(KnownVariables.MAX_FINDINGS)
        .toList();
  }

  private List<Problem> checkOwner(List<Map.Entry<Place, String>> texts, String at) {
    Set<String> freeEnv = new HashSet<>();
    List<Map.Entry<Place, String>> words = new ArrayList<>();
    for (Map.Entry<Place, String> text : texts) {
      Kind kind = text.getKey().kind();
      if (kind == Kind.COMMAND || kind == Kind.ARGUMENT) {
        words.add(text);
      } else if (kind == Kind.ENV && pasted(text.getValue()).findAny().isPresent()) {
        freeEnv.add(text.getKey().envName());
      }
    }
    List<Problem> warnings = new ArrayList<>();
    for (Map.Entry<Place, String> script : scripts(words)) {
      String field = at + script.getKey().path();
      pasted(script.getValue()).forEach(name -> warnings.add(new Problem(field, throughEnv(name))));
      if (script.getKey().expandedByKubelet()) {
        KUBELET_REFERENCE
            .matcher(script.getValue())
            .results()
            .map(match -> match.group(1))
            .filter(freeEnv::contains)
            .distinct()
            .forEach(name -> warnings.add(new Problem(field, throughShell(name))));
      }
    }
    return warnings;
  }

  private Stream<String> pasted(String text) {
    return Substitution.names(text).stream().filter(freeText::contains);
  }

  /** A shell's script is its first operand after {@code -c}; later ones are only its arguments. */
  private static List<Map.Entry<Place, String>> scripts(List<Map.Entry<Place, String>> words) {
    List<Map.Entry<Place, String>> scripts = new ArrayList<>();
    // With no command, a leading -c is for the image's entry point, which is then likely a shell.
    boolean inShell = !words.isEmpty() && words.get(0).getKey().kind() == Kind.ARGUMENT;
    boolean scriptFollows = false;
    boolean valueFollows = false;
    for (Map.Entry<Place, String> entry : words) {
      String word = entry.getValue();
      if (valueFollows) {
        valueFollows = false;
      } else if (inShell && (word.startsWith("-") || word.startsWith("+"))) {
        scriptFollows |= SCRIPT_FLAG.matcher(word).matches();
        valueFollows = FLAG_WITH_VALUE.matcher(word).matches();
      } else {
        if (scriptFollows) {
          scripts.add(entry);
        }
        scriptFollows = false;
        inShell = SHELLS.contains(word.substring(word.lastIndexOf('/') + 1));
      }
    }
    return scripts;
  }

  private static String throughEnv(String variable) {
    String env = variable.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
    return "${%s} is free text pasted into a shell script, so whoever starts a run can make it run any command; add env: [{name: %s, value: \"${%s}\"}] and write \"$%s\" in the script"
        .formatted(variable, env, variable, env);
  }

  private static String throughShell(String env) {
    return "$(%s) makes Kubernetes paste a free-text option into a shell script, so whoever starts a run can make it run any command; write \"$%s\" instead"
        .formatted(env, env);
  }
}
