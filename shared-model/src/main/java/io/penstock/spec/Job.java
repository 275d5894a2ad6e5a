package io.penstock.spec;

import io.penstock.error.Code;
import io.penstock.error.Position;
import io.penstock.error.Problems;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Targets that run together, and the parameters that a caller may set for them. */
public record Job(
    String name,
    Position at,
    @Names(Section.TARGETS) List<String> targets,
    List<Parameter> parameters)
    implements Definition {
  public static final String MAIN = "main";

  @Override
  public void check(Problems problems) {
    if (targets.isEmpty()) {
      problems.warning(Code.IGNORED, at, "job '" + name + "' has no targets, so it does nothing.");
    }
    Set<String> seen = new HashSet<>();
    for (Parameter parameter : parameters) {
      parameter.check(problems);
      if (!seen.add(parameter.name())) {
        problems.error(
            Code.DUPLICATE_NAME,
            parameter.at(),
            "job '" + name + "' has the parameter '" + parameter.name() + "' twice. Remove one.");
      }
    }
  }
}
