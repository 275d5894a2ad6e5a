package io.penstock.plan;

import static java.util.stream.Collectors.joining;

import io.penstock.schema.Ddl;
import io.penstock.schema.Field;
import io.penstock.schema.FieldType;
import io.penstock.schema.Table;
import io.penstock.schema.TableName;
import io.penstock.spec.DeltaTable;
import java.util.List;
import java.util.Locale;

/**
 * Spark SQL's statements for one Delta table. It needs no Spark, so a function can plan with it.
 */
public final class DeltaDdl implements Ddl {
  private final DeltaTable relation;

  public DeltaDdl(DeltaTable relation) {
    this.relation = relation;
  }

  public static String quote(TableName name) {
    return (name.database() == null ? "" : quote(name.database()) + ".") + quote(name.table());
  }

  public static String quote(String name) {
    return '`' + name.replace("`", "``") + '`';
  }

  private static String literal(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
  }

  @Override
  public List<String> create(Table table) {
    StringBuilder sql =
        new StringBuilder("CREATE TABLE ")
            .append(quote(table.name()))
            .append(
                table.columns().stream()
                    .map(DeltaDdl::definition)
                    .collect(joining(",\n  ", " (\n  ", "\n) USING DELTA")));
    if (relation.location() != null) {
      sql.append(" LOCATION ").append(literal(relation.location().path()));
    }
    if (!relation.properties().isEmpty()) {
      sql.append(
          relation.properties().entrySet().stream()
              .map(property -> literal(property.getKey()) + " = " + literal(property.getValue()))
              .collect(joining(", ", " TBLPROPERTIES (", ")")));
    }
    return relation.database().equalsIgnoreCase("default")
        ? List.of(sql.toString())
        : List.of("CREATE DATABASE IF NOT EXISTS " + quote(relation.database()), sql.toString());
  }

  private static String definition(Field column) {
    return quote(column.name())
        + " "
        + typeName(column.type())
        + (column.nullable() ? "" : " NOT NULL")
        + (column.description() == null ? "" : " COMMENT " + literal(column.description()));
  }

  private static String typeName(FieldType type) {
    if (type instanceof FieldType.ArrayOf array) {
      return "ARRAY<" + typeName(array.elementType()) + ">";
    }
    if (type instanceof FieldType.MapOf map) {
      return "MAP<" + typeName(map.keyType()) + ", " + typeName(map.valueType()) + ">";
    }
    if (type instanceof FieldType.Struct struct) {
      return struct.fields().stream()
          .map(field -> quote(field.name()) + ": " + typeName(field.type()))
          .collect(joining(", ", "STRUCT<", ">"));
    }
    // A project's names for scalar types are also Spark's.
    return type.toString().toUpperCase(Locale.ROOT);
  }

  @Override
  public String deleteAll(TableName table) {
    return "DELETE FROM " + quote(table);
  }

  @Override
  public String drop(TableName table) {
    return "DROP TABLE " + quote(table);
  }
}
