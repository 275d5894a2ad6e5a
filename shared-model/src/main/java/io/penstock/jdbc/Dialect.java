package io.penstock.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.penstock.error.Causes;
import io.penstock.schema.Ddl;
import io.penstock.schema.Digest;
import io.penstock.schema.Field;
import io.penstock.schema.Index;
import io.penstock.schema.Scalar;
import io.penstock.schema.Table;
import io.penstock.schema.TableName;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/**
 * What a database does differently from standard SQL. A new one is a subclass, and a line in {@code
 * META-INF/services/io.penstock.jdbc.Dialect}.
 */
public abstract class Dialect implements Ddl {

  /** The word after {@code jdbc:} in this database's URLs. */
  public abstract String scheme();

  public abstract String driverClass();

  /** The longest identifier, in bytes of UTF-8. */
  public abstract int maxNameBytes();

  /** The type of the column that a catalog row describes, or nothing for a type of its own. */
  protected abstract Optional<Scalar> typeOf(String typeName, int size, int scale);

  /**
   * Streams {@code rows} into {@code table} by the fastest path, inside the caller's transaction.
   */
  protected abstract void load(
      Connection connection, TableName table, List<Field> columns, RowSource rows)
      throws SQLException;

  /** Takes a named lock that ends with the connection, unless another connection has it. */
  protected abstract boolean tryLock(Database database, String name) throws SQLException;

  protected abstract void unlock(Database database, String name) throws SQLException;

  /**
   * The URL as any process must use it, with a relative file made absolute.
   *
   * @throws IllegalArgumentException with a sentence for the user
   */
  public String resolveUrl(String url, Path basedir) {
    return url;
  }

  /** Whether the database is a file that connecting would create. */
  public boolean createdByConnecting(Endpoint endpoint) {
    return false;
  }

  public boolean hasColumnCollation() {
    return true;
  }

  protected Connection connect(String url, Properties properties) throws SQLException {
    return DriverManager.getConnection(url, properties);
  }

  protected boolean hasTransactionalDdl() {
    return true;
  }

  protected boolean isLockTimeout(SQLException failure) {
    return false;
  }

  /** Whether the connection is gone, so that nothing is known about its last statement. */
  protected boolean isConnectionLoss(SQLException failure) {
    return String.valueOf(failure.getSQLState()).startsWith("08");
  }

  /** The server's words, on one line and without the statement. */
  protected String reason(SQLException failure) {
    return Causes.firstLine(failure.getMessage());
  }

  protected String typeName(Scalar type) {
    return switch (type.base()) {
      case STRING -> "VARCHAR";
      case VARCHAR -> "VARCHAR(" + type.size() + ")";
      case CHAR -> "CHAR(" + type.size() + ")";
      case BINARY -> "VARBINARY";
      case BOOLEAN -> "BOOLEAN";
      case BYTE, SHORT -> "SMALLINT";
      case INT -> "INTEGER";
      case LONG -> "BIGINT";
      case FLOAT -> "REAL";
      case DOUBLE -> "DOUBLE PRECISION";
      case DECIMAL -> "NUMERIC(" + type.size() + "," + type.scale() + ")";
      case DATE -> "DATE";
      case TIMESTAMP -> "TIMESTAMP";
      case INSTANT -> "TIMESTAMP WITH TIME ZONE";
    };
  }

  /** For a column whose type only this database has, what {@link #fromText} needs to know of it. */
  protected String ownType(Connection connection, TableName table, String column, String typeName)
      throws SQLException {
    return typeName;
  }

  /** The expression that reads a column staged as text into such a type. */
  protected String fromText(String column, String ownType) {
    return column;
  }

  /** The expression that gives a column's value as text. */
  public final String asText(String column) {
    return "CAST(" + quote(column) + " AS " + typeName(Scalar.of(Scalar.Base.STRING)) + ")";
  }

  /** The words that begin a table whose rows need not survive a crash. */
  protected String createScratchTable() {
    return "CREATE TABLE";
  }

  /** The query for a table's indexes: rows of name, uniqueness and column, in column order. */
  protected abstract String indexQuery();

  public final String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  public final String quote(TableName name) {
    return (name.database() == null ? "" : quote(name.database()) + ".") + quote(name.table());
  }

  public final String quote(List<String> names) {
    return names.stream().map(this::quote).collect(joining(", "));
  }

  protected String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  @Override
  public List<String> create(Table table) {
    String name = quote(table.name());
    List<String> parts = new ArrayList<>(table.columns().stream().map(this::definition).toList());
    if (!table.primaryKey().isEmpty()) {
      parts.add("PRIMARY KEY (" + quote(table.primaryKey()) + ")");
    }
    List<String> statements = new ArrayList<>();
    statements.add("CREATE TABLE " + name + " (\n  " + String.join(",\n  ", parts) + "\n)");
    for (Index index : table.indexes()) {
      statements.add(
          "CREATE "
              + (index.unique() ? "UNIQUE " : "")
              + "INDEX "
              + quote(index.name())
              + " ON "
              + name
              + " ("
              + quote(index.columns())
              + ")");
    }
    for (Field column : table.columns()) {
      if (column.description() != null) {
        statements.add(
            "COMMENT ON COLUMN "
                + name
                + "."
                + quote(column.name())
                + " IS "
                + literal(column.description()));
      }
    }
    return statements;
  }

  final String definition(Field column) {
    StringBuilder sql =
        new StringBuilder(quote(column.name()))
            .append(' ')
            .append(typeName((Scalar) column.type()));
    if (column.collation() != null && hasColumnCollation()) {
      sql.append(" COLLATE ").append(quote(column.collation()));
    }
    if (column.defaultValue() != null) {
      sql.append(" DEFAULT ").append(literal(column.defaultValue()));
    }
    return column.nullable() ? sql.toString() : sql + " NOT NULL";
  }

  /**
   * Not TRUNCATE, which commits at once on some databases and shows older snapshots no rows on
   * others.
   */
  @Override
  public String deleteAll(TableName table) {
    return "DELETE FROM " + quote(table);
  }

  @Override
  public String drop(TableName table) {
    return "DROP TABLE " + quote(table);
  }

  /** {@code base + suffix}, cut to fit and kept distinct by a hash where it is too long. */
  final String generatedName(String base, String suffix) {
    if ((base + suffix).getBytes(UTF_8).length <= maxNameBytes()) {
      return base + suffix;
    }
    String ending = "_" + Digest.hex(base, 8) + suffix;
    String start = base;
    while ((start + ending).getBytes(UTF_8).length > maxNameBytes()) {
      start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
    }
    return start + ending;
  }
}
