package io.penstock.schema;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A table's name and, if it has one, the schema or database that qualifies it. Neither is quoted.
 */
public record TableName(@Nullable String database, String table) implements Serializable {
  /** Another table in the same schema. */
  public TableName sibling(String name) {
    return new TableName(database, name);
  }

  @Override
  public String toString() {
    return database == null ? table : database + "." + table;
  }
}
