package io.penstock.core;

import io.penstock.plan.Changes;
import io.penstock.plan.DeltaDdl;
import io.penstock.plan.PlannedChange;
import io.penstock.plan.Step;
import io.penstock.run.Run;
import io.penstock.run.SparkSettings;
import io.penstock.run.step.JdbcStorage;
import io.penstock.spec.DeltaTable;
import io.penstock.spec.FileRelation;
import io.penstock.spec.JdbcTable;
import io.penstock.spec.Project;
import io.penstock.spec.Relation;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Finds what steps would change, and asks Spark only what nothing else can answer. */
final class Previews {
  private final Deployment deployment;
  private final Project project;

  Previews(Deployment deployment, Project project) {
    this.deployment = deployment;
    this.project = project;
  }

  /** The changes of each of {@code steps}. A driver is asked at most once, for all of its steps. */
  Function<Step, List<PlannedChange>> of(
      List<Step> steps, boolean runFollows, Consumer<Run> watcher) {
    List<Step> forDriver = steps.stream().filter(this::needsDriver).toList();
    List<List<PlannedChange>> answers = new ArrayList<>();
    return step -> {
      if (!forDriver.contains(step)) {
        return here(step);
      }
      if (answers.isEmpty()) {
        answers.addAll(
            deployment
                .bridge()
                .preview(deployment.worker(), project, forDriver, runFollows, watcher));
      }
      return answers.get(forDriver.indexOf(step));
    };
  }

  private boolean needsDriver(Step step) {
    return step.phase().hasChanges()
        && project.relationOf(step.target()) instanceof DeltaTable
        && !metastoreIsEmpty();
  }

  private boolean metastoreIsEmpty() {
    return SparkSettings.of(project.config(), deployment.launcher().master())
            .usesEmbeddedMetastore()
        && Files.notExists(deployment.home().metastore());
  }

  private List<PlannedChange> here(Step step) {
    Relation relation = project.relationOf(step.target());
    if (!step.phase().hasChanges()) {
      return List.of();
    }
    if (relation instanceof JdbcTable table) {
      return new JdbcStorage(project, table).preview(step.phase());
    }
    if (relation instanceof DeltaTable table) {
      return Changes.toTable(step.phase(), new DeltaDdl(table), table.declared(), Optional.empty());
    }
    return Changes.toFiles(step.phase(), (FileRelation) relation);
  }
}
