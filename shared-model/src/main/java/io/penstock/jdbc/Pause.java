package io.penstock.jdbc;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;

/** Waits between two looks at something that another process changes. */
public final class Pause {
  private Pause() {}

  public static void millis(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PenstockException(
          Code.WORKER_LOST, "The process was stopped while it waited. Run again.", e);
    }
  }
}
