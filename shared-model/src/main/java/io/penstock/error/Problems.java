package io.penstock.error;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects problems, so that a user learns of all of them at once. Each is kept once. */
public final class Problems {
  private final Set<Problem> found = new LinkedHashSet<>();

  public void error(Code code, Position at, String message) {

    add(Problem.Severity.ERROR, code, at, message);
  }

  public void warning(Code code, Position at, String message) {
    add(Problem.Severity.WARNING, code, at, message);
  }

  private void add(Problem.Severity severity, Code code, Position at, String message) {
    found.add(new Problem(severity, code, message, at.file(), at.line(), at.column()));
  }

  public void addAll(Problems others) {
    found.addAll(others.found);
  }

  public boolean hasErrors() {
    return found.stream().anyMatch(problem -> problem.severity() == Problem.Severity.ERROR);
  }

  /** The problems in reading order. */
  public List<Problem> list() {
    return found.stream()
        .sorted(
            Comparator.comparing(Problem::file)
                .thenComparingInt(Problem::line)
                .thenComparingInt(Problem::column))
        .toList();
  }
}
