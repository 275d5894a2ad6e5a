package io.penstock.error;

import java.io.Serializable;

/** A place in a project's file. Lines and columns count from 1. */
public record Position(String file, int line, int column) implements Serializable {
  public static Position startOf(String file) {
    return new Position(file, 1, 1);
  }

  @Override
  public String toString() {
    return file + ":" + line + ":" + column;
  }
}
