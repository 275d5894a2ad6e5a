package io.penstock.run.step;

import io.penstock.plan.PlannedChange;
import io.penstock.plan.Step;
import io.penstock.run.store.Journal;
import io.penstock.spec.Project;
import java.util.List;
import java.util.function.Function;

/** Takes one run through steps, and records each. */
public final class StepRunner {
  private final Project project;
  private final Journal journal;

  public StepRunner(Project project, Journal journal) {
    this.project = project;
    this.journal = journal;
  }

  /**
   * Previews {@code steps}, so that a table which differs stops the run before anything has
   * changed. Returns whether they would change anything.
   */
  public boolean check(List<Step> steps, Function<Step, List<PlannedChange>> preview) {
    boolean changes = false;
    for (Step step : steps) {
      if (step.phase().hasChanges()) {
        try {
          List<PlannedChange> planned = preview.apply(step);
          PlannedChange.requireUnblocked(project.relationOf(step.target()), planned);
          changes |= !planned.isEmpty();
        } catch (RuntimeException e) {
          // The run ends on this step, and so shows where it stopped.
          journal.started(step);
          throw e;
        }
      }
    }
    return changes;
  }

  public void run(List<Step> steps, Function<Step, Outcome> action) {
    for (Step step : steps) {
      journal.started(step);
      Outcome outcome = action.apply(step);
      journal.succeeded(step, outcome.rows(), outcome.detail());
    }
  }
}
