package dev.detent.executor.process;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Task;
import java.io.IOException;
import java.nio.file.Path;

/** A JVM that starts one script and waits to be killed. It ends by itself with its input. */
final class DoomedExecutor {
  private DoomedExecutor() {}

  public static void main(String[] args) throws IOException {
    try (Rig rig = new Rig(Path.of(args[0]))) {
      Task task = Rig.script(Path.of(args[1]), 0, args[2]);
      rig.runtime.start(task);
      rig.awaits(task, Observation.Running.class);
      System.in.readAllBytes();
    }
  }
}
