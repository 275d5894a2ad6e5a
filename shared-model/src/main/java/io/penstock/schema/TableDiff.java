package io.penstock.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Compares tables. A table that can hold more than the project asks of it is no difference. */
public final class TableDiff {
  private TableDiff() {}

  /** What must change for {@code found} to serve as {@code wanted}. */
  public static List<Change> between(Table found, Table wanted) {
    List<Change> changes = new ArrayList<>();
    for (Field column : wanted.columns()) {
      Field existing = Field.named(found.columns(), column.name()).orElse(null);
      if (existing == null) {
        changes.add(new Change.AddColumn(column));
        continue;
      }
      if (!existing.type().holds(column.type())) {
        changes.add(new Change.RetypeColumn(existing, column));
      }
      if (column.nullable() && !existing.nullable()) {
        changes.add(new Change.AllowNull(column));
      }
    }
    if (!sameColumns(found.primaryKey(), wanted.primaryKey())) {
      changes.add(new Change.ChangePrimaryKey(found.primaryKey(), wanted.primaryKey()));
    }
    for (Index index : wanted.indexes()) {
      if (found.indexes().stream()
          .noneMatch(
              other ->
                  other.unique() == index.unique()
                      && sameColumns(other.columns(), index.columns()))) {
        changes.add(new Change.AddIndex(index));
      }
    }
    return changes;
  }

  private static boolean sameColumns(List<String> these, List<String> those) {
    return these.size() == those.size()
        && IntStream.range(0, these.size())
            .allMatch(i -> these.get(i).equalsIgnoreCase(those.get(i)));
  }
}
