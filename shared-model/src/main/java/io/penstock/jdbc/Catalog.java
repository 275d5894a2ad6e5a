package io.penstock.jdbc;

import io.penstock.schema.Field;
import io.penstock.schema.Index;
import io.penstock.schema.Scalar;
import io.penstock.schema.Table;
import io.penstock.schema.TableName;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads what a database says of its tables. */
final class Catalog {
  private final Connection connection;
  private final Dialect dialect;

  private record IndexColumn(String index, boolean unique, String column) {}

  Catalog(Connection connection, Dialect dialect) {
    this.connection = connection;
    this.dialect = dialect;
  }

  /**
   * Looks for the name as it is spelled, then as the database folds names written without quotes.
   */
  Optional<FoundTable> find(TableName name) throws SQLException {
    DatabaseMetaData catalog = connection.getMetaData();
    String schema = name.database() == null ? connection.getSchema() : name.database();
    if (schema == null) {
      return Optional.empty();
    }
    for (String schemaName : spellings(schema, catalog)) {
      for (String tableName : spellings(name.table(), catalog)) {
        List<String> kinds =
            Sql.readAll(
                catalog.getTables(null, exactly(schemaName), exactly(tableName), null),
                row -> String.valueOf(row.getString("TABLE_TYPE")));
        if (kinds.stream().anyMatch(kind -> kind.contains("TABLE") || kind.contains("VIEW"))) {
          return Optional.of(describe(schemaName, tableName, kinds.get(0).contains("VIEW")));
        }
      }
    }
    return Optional.empty();
  }

  private static List<String> spellings(String name, DatabaseMetaData catalog) throws SQLException {
    String folded =
        catalog.storesUpperCaseIdentifiers()
            ? name.toUpperCase(Locale.ROOT)
            : name.toLowerCase(Locale.ROOT);
    return Stream.of(name, folded).distinct().toList();
  }

  /**
   * The pattern that matches this name alone: to the catalog, {@code _} and {@code %} are
   * wildcards.
   */
  private String exactly(String name) throws SQLException {
    String escape = connection.getMetaData().getSearchStringEscape();
    return name.replace(escape, escape + escape)
        .replace("_", escape + "_")
        .replace("%", escape + "%");
  }

  private FoundTable describe(String schema, String table, boolean view) throws SQLException {
    DatabaseMetaData catalog = connection.getMetaData();
    Map<String, String> ownTypes = new HashMap<>();
    List<Field> columns =
        Sql.readAll(
            catalog.getColumns(null, exactly(schema), exactly(table), "%"),
            row -> {
              String name = row.getString("COLUMN_NAME");
              String typeName = row.getString("TYPE_NAME");
              Optional<Scalar> type =
                  dialect.typeOf(typeName, row.getInt("COLUMN_SIZE"), row.getInt("DECIMAL_DIGITS"));
              if (type.isEmpty()) {
                ownTypes.put(
                    name,
                    dialect.ownType(connection, new TableName(schema, table), name, typeName));
              }
              boolean nullable = row.getInt("NULLABLE") != DatabaseMetaData.columnNoNulls;
              boolean generated =
                  "YES".equals(row.getString("IS_AUTOINCREMENT"))
                      || "YES".equals(row.getString("IS_GENERATEDCOLUMN"));
              return new Field(
                  name,
                  type.orElse(Scalar.of(Scalar.Base.STRING)),
                  nullable,
                  null,
                  generated ? "generated" : row.getString("COLUMN_DEF"),
                  null,
                  null);
            });
    List<String> key =
        Sql.readAll(
                catalog.getPrimaryKeys(null, schema, table),
                row -> Map.entry(row.getInt("KEY_SEQ"), row.getString("COLUMN_NAME")))
            .stream()
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList();
    return new FoundTable(
        new Table(new TableName(schema, table), columns, key, indexes(schema, table)),
        ownTypes,
        view);
  }

  private List<Index> indexes(String schema, String table) throws SQLException {
    return Sql.query(
            connection,
            dialect.indexQuery(),
            row -> new IndexColumn(row.getString(1), row.getBoolean(2), row.getString(3)),
            schema,
            table)
        .stream()
        .collect(Collectors.groupingBy(IndexColumn::index, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            parts ->
                new Index(
                    parts.get(0).index(),
                    parts.stream().map(IndexColumn::column).toList(),
                    parts.get(0).unique(),
                    false))
        .toList();
  }

  /** The other tables whose foreign keys carry a DELETE on {@code table} over to their own rows. */
  List<String> tablesFollowingDeletes(TableName table) throws SQLException {
    Set<String> followers = new TreeSet<>();
    try (ResultSet keys =
        connection.getMetaData().getExportedKeys(null, table.database(), table.table())) {
      while (keys.next()) {
        int rule = keys.getInt("DELETE_RULE");
        TableName child =
            new TableName(keys.getString("FKTABLE_SCHEM"), keys.getString("FKTABLE_NAME"));
        if (rule != DatabaseMetaData.importedKeyRestrict
            && rule != DatabaseMetaData.importedKeyNoAction
            && !child.equals(table)) {
          followers.add(child.toString());
        }
      }
    }
    return List.copyOf(followers);
  }
}
