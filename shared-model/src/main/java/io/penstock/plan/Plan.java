package io.penstock.plan;

import io.penstock.schema.Digest;
import io.penstock.spec.Json;
import io.penstock.spec.Project;
import io.penstock.spec.Target;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a run would do.
 *
 * @param hash the same for two plans exactly if their steps are the same
 */
public record Plan(String hash, List<PlannedStep> steps) {

  /** A step and its changes. A step that fills a relation names its mapping, and has no changes. */
  public record PlannedStep(
      String target,
      Phase phase,
      RunsOn runsOn,
      String relation,
      @Nullable String mapping,
      List<PlannedChange> changes) {}

  public static Plan of(
      Project project, List<Step> steps, Function<Step, List<PlannedChange>> changes) {
    List<PlannedStep> planned =
        steps.stream()
            .map(
                step -> {
                  Target target = project.target(step.target());
                  return new PlannedStep(
                      step.target(),
                      step.phase(),
                      step.runsOn(),
                      target.relation(),
                      step.phase() == Phase.BUILD ? target.mapping() : null,
                      changes.apply(step));
                })
            .toList();
    return new Plan(Digest.hex(Json.write(planned), 16), planned);
  }

  /** Whether a table is missing or differs from the project. */
  public boolean findsDifference() {
    return steps.stream()
        .anyMatch(step -> step.phase() == Phase.CREATE && !step.changes().isEmpty());
  }
}
