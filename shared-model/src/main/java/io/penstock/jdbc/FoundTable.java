package io.penstock.jdbc;

import io.penstock.schema.Table;
import io.penstock.schema.TableName;
import java.util.Map;

/**
 * A table that exists, under the name that the catalog gives it.
 *
 * @param ownTypes by column, the types that only this database has, such as {@code uuid}. The table
 *     shows such a column as a string
 */
public record FoundTable(Table table, Map<String, String> ownTypes, boolean view) {
  public FoundTable {
    ownTypes = Map.copyOf(ownTypes);
  }

  public TableName name() {
    return table.name();
  }
}
