package io.penstock.cli;

import io.penstock.core.Penstock;
import io.penstock.plan.Plan;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "plan", description = "Show what run would do, and change nothing.")
final class PlanCommand extends Action {
  enum Format {
    TEXT,
    JSON,
    SQL
  }

  @Mixin WorkOptions work = new WorkOptions();

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (default), json or sql.")
  Format format = Format.TEXT;

  @Option(
      names = "--check",
      description = "Exit with 3 if a table is missing or differs from the project.")
  boolean check;

  @Override
  boolean printsJson() {
    return json || format == Format.JSON;
  }

  @Override
  int run(Penstock penstock, Terminal terminal) {
    Plan plan = penstock.plan(work.load(penstock, terminal), new Waiting(terminal));
    if (printsJson()) {
      terminal.json(plan);
    } else {
      (format == Format.SQL ? PlanText.sql(plan) : PlanText.text(plan)).forEach(terminal::result);
    }
    return check && plan.findsDifference() ? ExitStatus.BLOCKED : ExitStatus.DONE;
  }
}
