package io.penstock.core;

import io.penstock.run.Run;
import java.util.function.Consumer;

/** Sees a run again and again while its caller waits. */
@FunctionalInterface
public interface RunListener extends Consumer<Run> {
  /** The request had arrived before, so the run that follows is that one's. */
  default void repeated() {}
}
