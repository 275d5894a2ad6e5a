package io.penstock.spec;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.penstock.error.Code;
import io.penstock.error.Position;
import io.penstock.error.Problems;
import io.penstock.schema.Field;
import io.penstock.schema.Table;
import io.penstock.schema.TableName;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A Delta Lake table in the Hive metastore. The location and properties apply when it is created.
 */
public record DeltaTable(
    String name,
    Position at,
    @JsonProperty(defaultValue = "default") String database,
    String table,
    @Nullable Location location,
    @Nullable Schema schema,
    List<String> mergeKey,
    Map<String, String> options,
    Map<String, String> properties)
    implements Relation {

  private static final String COLUMN_MAPPING = "delta.columnMapping.mode";

  public TableName tableName() {
    return new TableName(database, table);
  }

  /** The table as the project wants it, if the project manages it. Delta has no keys or indexes. */
  public Optional<Table> declared() {
    return Optional.ofNullable(schema)
        .map(columns -> new Table(tableName(), columns.fields(), List.of(), List.of()));
  }

  @Override
  public String resource(Map<String, JdbcConnection> connections) {
    return "delta " + tableName().toString().toLowerCase(Locale.ROOT);
  }

  @Override
  public void check(Problems problems) {
    Relation.super.check(problems);
    for (String part : List.of(database, table)) {
      if (!part.matches("\\w+")) {
        problems.error(
            Code.INVALID_VALUE,
            at,
            "The metastore cannot hold the name '"
                + part
                + "' of "
                + subject()
                + ". Use letters, digits and underscores.");
      }
    }
  }

  @Override
  public void checkColumns(List<Field> columns, Problems problems) {
    requireColumns("The merge key", mergeKey, columns, problems);
    for (Field column : columns) {
      if (column.name().matches("(?s).*[ ,;{}()=\\n\\t].*")
          && !properties.containsKey(COLUMN_MAPPING)) {
        problems.error(
            Code.INVALID_VALUE,
            at,
            "Delta cannot hold the name of column '"
                + column.name()
                + "' in "
                + subject()
                + ". Rename it, or set the property "
                + COLUMN_MAPPING
                + " to name.");
      }
    }
  }
}
