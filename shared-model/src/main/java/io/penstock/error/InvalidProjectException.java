package io.penstock.error;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;

/** A project that cannot run, with every problem that it has. */
public final class InvalidProjectException extends PenstockException {
  private static final long serialVersionUID = 1L;

  private final transient List<Problem> problems;

  public InvalidProjectException(List<Problem> problems) {
    super(
        errors(problems).findFirst().orElseThrow().code(),
        errors(problems).map(Problem::toString).collect(joining("\n")));
    this.problems = List.copyOf(problems);
  }

  private static Stream<Problem> errors(List<Problem> problems) {
    return problems.stream().filter(problem -> problem.severity() == Problem.Severity.ERROR);
  }

  public List<Problem> problems() {
    return problems;
  }
}
