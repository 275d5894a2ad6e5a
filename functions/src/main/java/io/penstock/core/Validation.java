package io.penstock.core;

import io.penstock.error.Problem;
import java.util.List;

/** The answer to {@code validate}. Warnings leave a project valid. */
public record Validation(boolean valid, List<Problem> problems) {
  public static Validation of(List<Problem> problems) {
    return new Validation(
        problems.stream().noneMatch(problem -> problem.severity() == Problem.Severity.ERROR),
        problems);
  }
}
