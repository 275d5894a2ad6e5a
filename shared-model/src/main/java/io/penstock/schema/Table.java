package io.penstock.schema;

import java.util.List;

/** The shape of a table, as a project declares it or as a catalog reports it. */
public record Table(
    TableName name, List<Field> columns, List<String> primaryKey, List<Index> indexes) {
  public Table {
    columns = List.copyOf(columns);
    primaryKey = List.copyOf(primaryKey);
    indexes = List.copyOf(indexes);
  }

  /**
   * A declared table: key columns are never nullable, and keys spell columns as the schema does.
   */
  public static Table declared(
      TableName name, List<Field> columns, List<String> primaryKey, List<Index> indexes) {
    List<String> key = spelled(primaryKey, columns);
    return new Table(
        name,
        columns.stream()
            .map(column -> key.contains(column.name()) ? column.withNullable(false) : column)
            .toList(),
        key,
        indexes.stream()
            .map(
                index ->
                    new Index(
                        index.name(),
                        spelled(index.columns(), columns),
                        index.unique(),
                        index.clustered()))
            .toList());
  }

  private static List<String> spelled(List<String> names, List<Field> columns) {
    return names.stream()
        .map(name -> Field.named(columns, name).map(Field::name).orElse(name))
        .toList();
  }
}
