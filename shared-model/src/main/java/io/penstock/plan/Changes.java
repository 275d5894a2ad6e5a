package io.penstock.plan;

import io.penstock.schema.Ddl;
import io.penstock.schema.Table;
import io.penstock.schema.TableDiff;
import io.penstock.schema.TableName;
import io.penstock.spec.FileRelation;
import java.util.List;
import java.util.Optional;

/** Decides what a phase changes. {@code plan} prints the answer and {@code run} executes it. */
public final class Changes {
  private Changes() {}

  /** The changes to a table, given what the project wants of it and what the catalog has. */
  public static List<PlannedChange> toTable(
      Phase phase, Ddl ddl, Optional<Table> wanted, Optional<Table> found) {
    if (found.isEmpty()) {
      return wanted
          .filter(table -> phase == Phase.CREATE)
          .map(table -> PlannedChange.of("CREATE_TABLE", table.name(), ddl.create(table)))
          .stream()
          .toList();
    }
    TableName name = found.get().name();
    return switch (phase) {
      case CREATE ->
          wanted.stream()
              .flatMap(table -> TableDiff.between(found.get(), table).stream())
              .map(
                  change ->
                      new PlannedChange(
                          change.kind(),
                          change.object(),
                          List.of(),
                          List.of(),
                          change.difference()))
              .toList();
      case TRUNCATE ->
          List.of(
              PlannedChange.of(
                  "TRUNCATE_TABLE", name, List.of(ddl.deleteAll(name)), Hazard.DROPS_DATA));
      case DESTROY ->
          List.of(
              PlannedChange.of(
                  "DROP_TABLE",
                  name,
                  List.of(ddl.drop(name)),
                  Hazard.DROPS_DATA,
                  Hazard.LOCKS_TABLE));
      case VALIDATE, BUILD, VERIFY -> List.of();
    };
  }

  /** The changes to files, which have no shape to compare. */
  public static List<PlannedChange> toFiles(Phase phase, FileRelation relation) {
    return phase.removes()
        ? List.of(
            PlannedChange.of("DELETE_FILES", relation.location(), List.of(), Hazard.DROPS_DATA))
        : List.of();
  }
}
