package dev.detent.executor.pod;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import okhttp3.Call;
import okhttp3.EventListener;

/** Knows the calls whose bodies are still being read, since no interrupt ends a socket's read. */
final class OpenCalls extends EventListener {
  private final Set<Call> open = ConcurrentHashMap.newKeySet();
  private volatile boolean cancelled;

  /** Cancels later calls too. */
  void cancelAll() {
    cancelled = true;
    open.forEach(Call::cancel);
  }

  @Override
  public void callStart(Call call) {
    open.add(call);
    if (cancelled) {
      call.cancel();
    }
  }

  @Override
  public void callEnd(Call call) {
    open.remove(call);
  }

  @Override
  public void callFailed(Call call, IOException cause) {
    open.remove(call);
  }
}
