package io.penstock.run.step;

import io.penstock.plan.Phase;

/**
 * What a step did.
 *
 * @param rows the rows that it wrote or removed
 */
public record Outcome(long rows, String detail) {

  /**
   * The outcome of a phase other than {@code BUILD}, which {@code changed} the object or found
   * nothing to do.
   */
  public static Outcome of(Phase phase, Object object, boolean changed, long rows) {
    return new Outcome(
        rows,
        switch (phase) {
          case CREATE -> changed ? "created " + object : object + " is up to date";
          case TRUNCATE -> changed ? "emptied " + object : object + " does not exist";
          case DESTROY -> changed ? "removed " + object : object + " does not exist";
          case VALIDATE, BUILD, VERIFY -> object + " exists";
        });
  }
}
