package io.penstock.spec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.penstock.error.Code;
import io.penstock.error.Position;
import io.penstock.error.Problems;
import io.penstock.jdbc.Dialect;
import io.penstock.schema.Field;
import io.penstock.schema.Index;
import io.penstock.schema.Scalar;
import io.penstock.schema.Table;
import io.penstock.schema.TableName;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table in a relational database. */
public record JdbcTable(
    String name,
    Position at,
    @Names(Section.CONNECTIONS) String connection,
    @Nullable String database,
    String table,
    @Nullable String stagingTable,
    @Nullable Schema schema,
    List<String> primaryKey,
    List<String> mergeKey,
    List<Index> indexes,
    Map<String, String> properties)
    implements Relation {

  public TableName tableName() {
    return new TableName(database, table);
  }

  /** The table as the project wants it, if the project manages it. */
  public Optional<Table> declared() {
    return Optional.ofNullable(schema)
        .map(columns -> Table.declared(tableName(), columns.fields(), key(), indexes));
  }

  private List<String> key() {
    return primaryKey.isEmpty() && schema != null ? schema.primaryKey() : primaryKey;
  }

  @Override
  public String resource(Map<String, JdbcConnection> connections) {
    String qualified = requireNonNullElse(database, "public") + "." + table;
    return requireNonNull(connections.get(connection)).url()
        + " "
        + qualified.toLowerCase(Locale.ROOT);
  }

  @Override
  public void check(Problems problems) {
    Relation.super.check(problems);
    if (table.equalsIgnoreCase(stagingTable)) {
      problems.error(
          Code.INVALID_VALUE,
          at,
          subject() + " stages in its own table. Give stagingTable another name, or remove it.");
    }
  }

  @Override
  public void checkColumns(List<Field> columns, Problems problems) {
    requireColumns("The primary key", key(), columns, problems);
    requireColumns("The merge key", mergeKey, columns, problems);
    for (Index index : indexes) {
      requireColumns("Index '" + index.name() + "'", index.columns(), columns, problems);
      if (index.columns().isEmpty()) {
        problems.error(
            Code.MISSING_FIELD,
            at,
            "Index '" + index.name() + "' of " + subject() + " needs 'columns'.");
      }
    }
    for (Field column : columns) {
      if (!(column.type() instanceof Scalar)) {
        problems.error(
            Code.INVALID_VALUE,
            at,
            "Column '"
                + column.name()
                + "' of "
                + subject()
                + " is "
                + column.type()
                + ", which a database table cannot hold. Flatten it, or store it as JSON text.");
      }
    }
  }

  /** Reports what this database cannot do as declared. */
  public void checkAgainst(Dialect dialect, Problems problems) {
    List<Field> columns = schema == null ? List.of() : schema.checked(problems).orElse(List.of());
    Stream.of(
            Stream.of(database, table, stagingTable),
            columns.stream().map(Field::name),
            indexes.stream().map(Index::name))
        .flatMap(Function.identity())
        .filter(
            identifier ->
                identifier != null
                    && (identifier.isEmpty()
                        || identifier.getBytes(UTF_8).length > dialect.maxNameBytes()))
        .forEach(
            identifier ->
                problems.error(
                    Code.INVALID_VALUE,
                    at,
                    "The name '"
                        + identifier
                        + "' in "
                        + subject()
                        + " does not suit this database. Use 1 to "
                        + dialect.maxNameBytes()
                        + " bytes."));
    for (Field column : columns) {
      if (column.charset() != null
          || (column.collation() != null && !dialect.hasColumnCollation())) {
        problems.warning(
            Code.IGNORED,
            at,
            "This database has no "
                + (column.charset() != null ? "charset" : "collation")
                + " for a column, so that of '"
                + column.name()
                + "' in "
                + subject()
                + " is ignored.");
      }
    }
  }

  @Override
  public String toString() {
    return subject();
  }
}
