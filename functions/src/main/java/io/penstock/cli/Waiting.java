package io.penstock.cli;

import io.penstock.plan.RunsOn;
import io.penstock.run.Run;
import io.penstock.run.State;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Says what a run is waiting for, once the wait is long enough to wonder about. */
final class Waiting implements Consumer<Run> {
  private static final long NOTICEABLE_MILLIS = 2000;
  private static final String SPINNER = "|/-\\";

  private final Terminal terminal;
  private final Set<String> said = new HashSet<>();
  private String reason = "";
  private long since;

  Waiting(Terminal terminal) {
    this.terminal = terminal;
  }

  static char spinner(long millis) {
    return SPINNER.charAt((int) (millis / 150 % SPINNER.length()));
  }

  @Override
  public void accept(Run run) {
    String now =
        run.state().ended()
            ? ""
            : run.behind() != null
                ? "Waiting for run " + run.behind() + ", which writes the same table"
                : "Waiting for Spark";
    if (!now.equals(reason)) {
      reason = now;
      since = run.millis();
    }
    long waited = run.millis() - since;
    if (terminal.isLive()) {
      terminal.status(
          reason.isEmpty() ? "" : spinner(waited) + " " + reason + " (" + waited / 1000 + " s)");
    } else if (waited > NOTICEABLE_MILLIS
        && !reason.isEmpty()
        && run.steps().stream().noneMatch(Waiting::ranOnSpark)
        && said.add(reason)) {
      terminal.notice(reason + ".");
    }
  }

  private static boolean ranOnSpark(Run.StepRun step) {
    return step.runsOn() == RunsOn.SPARK && step.state() != State.QUEUED;
  }
}
