package io.penstock.spec;

import io.penstock.error.Position;
import io.penstock.error.Problems;

/** Something that a project defines under a name. */
public interface Definition {
  String name();

  Position at();

  /** Reports what is wrong with this definition taken by itself. */
  default void check(Problems problems) {}
}
