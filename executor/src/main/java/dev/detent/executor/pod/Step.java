package dev.detent.executor.pod;

import dev.detent.executor.task.Task;
import org.jspecify.annotations.Nullable;

/** The one request that a task needs next. */
sealed interface Step {
  record Create(Task task) implements Step {}

  record Read() implements Step {}

  record FetchOutput(String container) implements Step {}

  /** Has a null grace for the Pod's own. */
  record Delete(String uid, @Nullable Integer graceSeconds) implements Step {
    boolean forced() {
      return graceSeconds != null && graceSeconds == 0;
    }
  }

  /** Puts back labels that someone took off, without which the watch is blind to the Pod. */
  record Mark(String uid) implements Step {}

  record Release(String uid) implements Step {}

  /** What a step came to. */
  sealed interface Result {}

  /** Has the Pod when the request succeeded. */
  record Answer(Reply reply, @Nullable PodView pod) implements Result {}

  record Output(@Nullable String lastLines) implements Result {}

  /** A create was held back, because this executor may no longer own the task. */
  record NotOwner() implements Result {}
}
