package dev.detent.executor.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.executor.task.TaskId;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.Trigger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.regex.Pattern;

/**
 * The names of tasks: {@code <job>-<attempt>}, or {@code <job>-<index>-<attempt>}.
 *
 * <p>Those alone are ambiguous: {@code a-1-1} is index 1 of Job {@code a}, and also Job {@code
 * a-1}. So only a Job named after its slot, {@code <jobconfig>-<Unix seconds>}, goes plain; no
 * index is as long as those seconds, so its tasks' names can be read in one way only. Any other
 * Job, and any name that must be cut, gets a tag after the Job's name. The tag hashes the Job's uid
 * too, so that a run which reuses a name does not meet the Pods of the one before.
 */
final class TaskNames {
  private static final Pattern NAMED_AFTER_SLOT = Pattern.compile(".*-[0-9]{9,}");

  /** No vowels, so no words; no digits, so a tag never reads as a slot or an index. */
  private static final String LETTERS = "bcdfghjklmnpqrstvwxz";

  /** Enough beside a whole name, where at most a few Jobs could be mistaken for each other. */
  private static final int TAG = 5;

  /** A cut name may have lost its slot, so the tag must tell all Jobs of a JobConfig apart. */
  private static final int LONG_TAG = 12;

  private TaskNames() {}

  static String of(Invocation.Start start, int index, int attempt) {
    String job = start.job();
    String suffix = (start.spec().parallelism() == null ? "" : "-" + index) + "-" + attempt;
    String identity = job + "/" + start.uid();
    boolean plain = start.trigger() == Trigger.SCHEDULE && NAMED_AFTER_SLOT.matcher(job).matches();
    return fitted(plain ? job : job + "-" + tag(identity, TAG), suffix, identity);
  }

  /** What an Indexed Kubernetes Job gives, {@code <job>-<index>}, made a DNS label. */
  static String hostname(TaskId id) {
    return fitted(id.job().replace('.', '-'), "-" + id.index(), id.job());
  }

  private static String fitted(String stem, String suffix, String identity) {
    if (stem.length() + suffix.length() <= Key.MAX_NAME) {
      return stem + suffix;
    }
    String end = "-" + tag(identity, LONG_TAG) + suffix;
    return stem.substring(0, Key.MAX_NAME - end.length()).replaceAll("[.-]+$", "") + end;
  }

  private static String tag(String identity, int length) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(identity.getBytes(UTF_8));
      StringBuilder tag = new StringBuilder();
      for (int i = 0; i < length; i++) {
        tag.append(LETTERS.charAt(Byte.toUnsignedInt(hash[i]) % LETTERS.length()));
      }
      return tag.toString();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
