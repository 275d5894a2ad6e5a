package io.penstock.cli;

import io.penstock.plan.Phase;
import io.penstock.plan.Plan;
import io.penstock.plan.PlannedChange;
import java.util.ArrayList;
import java.util.List;

/** A plan as lines for a person, or as a script. */
final class PlanText {
  private PlanText() {}

  static List<String> text(Plan plan) {
    List<String> lines = new ArrayList<>();
    int width =
        plan.steps().stream().mapToInt(step -> Formats.width(step.target())).max().orElse(0);
    for (Plan.PlannedStep step : plan.steps()) {
      lines.add(
          String.join(
              "  ",
              Formats.left(step.phase().word(), 8),
              Formats.left(step.target(), width),
              Formats.left(step.runsOn().word(), 8),
              summary(step)));
      for (PlannedChange change : step.changes()) {
        lines.add("    " + heading(change));
        change
            .sql()
            .forEach(
                statement -> (statement + ";").lines().forEach(line -> lines.add("      " + line)));
      }
    }
    long changes = plan.steps().stream().mapToLong(step -> step.changes().size()).sum();
    lines.add(
        "Plan "
            + plan.hash()
            + ": "
            + Formats.count(plan.steps().size(), "step")
            + ", "
            + Formats.count(changes, "change")
            + ".");
    return lines;
  }

  private static String summary(Plan.PlannedStep step) {
    if (step.mapping() != null) {
      return "overwrite " + step.relation() + " with mapping " + step.mapping();
    }
    if (step.phase() == Phase.VERIFY) {
      return "check that " + step.relation() + " exists";
    }
    return step.relation()
        + ": "
        + (step.changes().isEmpty() ? "no change" : Formats.count(step.changes().size(), "change"));
  }

  private static String heading(PlannedChange change) {
    String hazards = change.hazards().isEmpty() ? "" : " " + change.hazards();
    return Formats.printable(
        change.kind()
            + " "
            + change.object()
            + hazards
            + (change.blockedBy() == null ? "" : " blocks the run: " + change.blockedBy()));
  }

  static List<String> sql(Plan plan) {
    List<String> lines = new ArrayList<>();
    for (Plan.PlannedStep step : plan.steps()) {
      for (PlannedChange change : step.changes()) {
        lines.add("-- " + Formats.printable(step.target()) + ": " + heading(change));
        change.sql().forEach(statement -> lines.add(statement + ";"));
      }
    }
    return lines;
  }
}
