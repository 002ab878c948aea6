package dev.detent.executor.process;

import java.io.IOException;

/** Work on the disk or the host, which may fail. */
interface Step {
  void run() throws IOException;
}
