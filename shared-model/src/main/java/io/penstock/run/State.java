package io.penstock.run;

/** How far a run or a step is. Only a step is ever {@code SKIPPED}. */
public enum State {
  QUEUED,
  RUNNING,
  SUCCEEDED,
  FAILED,
  BLOCKED,
  CANCELLED,
  SKIPPED;

  public boolean ended() {
    return this != QUEUED && this != RUNNING;
  }
}
