package io.penstock.plan;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.spec.Relation;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A change with the SQL that makes it.
 *
 * @param blockedBy the difference that Penstock cannot make good, if this change stops the run
 */
public record PlannedChange(
    String kind,
    String object,
    List<String> sql,
    List<Hazard> hazards,
    @Nullable String blockedBy) {
  public PlannedChange {
    sql = List.copyOf(sql);
    hazards = List.copyOf(hazards);
  }

  static PlannedChange of(String kind, Object object, List<String> sql, Hazard... hazards) {
    return new PlannedChange(kind, object.toString(), sql, List.of(hazards), null);
  }

  /** Stops the run if any of {@code changes} to the relation is blocked. */
  public static void requireUnblocked(Relation relation, List<PlannedChange> changes) {
    List<String> differences =
        changes.stream().map(PlannedChange::blockedBy).filter(Objects::nonNull).toList();
    if (!differences.isEmpty()) {
      throw new PenstockException(
          Code.TABLE_DIFFERS,
          "The table of "
              + relation.subject()
              + " differs from the project: "
              + String.join("; ", differences)
              + ". Penstock does not alter tables. Alter it yourself, or remove it and its rows"
              + " with --phase destroy.");
    }
  }
}
