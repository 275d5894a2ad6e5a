package io.penstock.jdbc.postgres;

import io.penstock.error.Causes;
import io.penstock.jdbc.Database;
import io.penstock.jdbc.Dialect;
import io.penstock.jdbc.RowSource;
import io.penstock.jdbc.Sql;
import io.penstock.schema.Digest;
import io.penstock.schema.Field;
import io.penstock.schema.Scalar;
import io.penstock.schema.Scalar.Base;
import io.penstock.schema.TableName;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** PostgreSQL. */
public final class PostgresDialect extends Dialect {
  private static final int MAX_VARCHAR = 10_485_760;

  @Override
  public String scheme() {
    return "postgresql";
  }

  @Override
  public String driverClass() {
    return "org.postgresql.Driver";
  }

  @Override
  public int maxNameBytes() {
    return 63;
  }

  @Override
  protected Connection connect(String url, Properties properties) throws SQLException {
    properties.putIfAbsent("ApplicationName", "penstock");
    properties.putIfAbsent("tcpKeepAlive", "true");
    properties.putIfAbsent("loginTimeout", "30");
    Connection connection = new org.postgresql.Driver().connect(url, properties);
    if (connection == null) {
      throw new SQLException(
          "the URL is not of the form jdbc:postgresql://host:port/database", "08001");
    }
    try {
      // DDL that waits for a lock blocks every reader behind it. An account's own limit stands.
      Sql.execute(
          connection,
          "SELECT set_config('lock_timeout', '30s', false) WHERE current_setting('lock_timeout') ="
              + " '0'");
      return connection;
    } catch (SQLException e) {
      Sql.release(connection);
      throw e;
    }
  }

  @Override
  protected String typeName(Scalar type) {
    return switch (type.base()) {
      case STRING -> "TEXT";
      case BINARY -> "BYTEA";
      default -> super.typeName(type);
    };
  }

  @Override
  protected Optional<Scalar> typeOf(String typeName, int size, int scale) {
    boolean bounded = size > 0 && size <= MAX_VARCHAR;
    return Optional.ofNullable(
        switch (typeName) {
          case "text" -> Scalar.of(Base.STRING);
          case "varchar" -> bounded ? new Scalar(Base.VARCHAR, size, 0) : Scalar.of(Base.STRING);
          case "bpchar" -> bounded ? new Scalar(Base.CHAR, size, 0) : Scalar.of(Base.STRING);
          case "bytea" -> Scalar.of(Base.BINARY);
          case "bool" -> Scalar.of(Base.BOOLEAN);
          case "int2", "smallserial" -> Scalar.of(Base.SHORT);
          case "int4", "serial" -> Scalar.of(Base.INT);
          case "int8", "bigserial" -> Scalar.of(Base.LONG);
          case "float4" -> Scalar.of(Base.FLOAT);
          case "float8" -> Scalar.of(Base.DOUBLE);
          case "numeric" ->
              size > 0 && size <= Scalar.MAX_PRECISION && scale >= 0 && scale <= size
                  ? Scalar.decimal(size, scale)
                  : null;
          case "date" -> Scalar.of(Base.DATE);
          case "timestamp" -> Scalar.of(Base.TIMESTAMP);
          case "timestamptz" -> Scalar.of(Base.INSTANT);
          default -> null;
        });
  }

  /**
   * The type under any domains, without a length: a cast to a length cuts text in silence, and an
   * INSERT refuses it.
   */
  @Override
  protected String ownType(Connection connection, TableName table, String column, String typeName)
      throws SQLException {
    String sql =
        """
        WITH RECURSIVE chain(oid) AS (
          SELECT atttypid FROM pg_attribute WHERE attrelid = CAST(? AS regclass) AND attname = ?
          UNION ALL
          SELECT t.typbasetype FROM chain JOIN pg_type t USING (oid) WHERE t.typtype = 'd')
        SELECT format('%I.%I', n.nspname, t.typname)
        FROM chain JOIN pg_type t USING (oid) JOIN pg_namespace n ON n.oid = t.typnamespace
        WHERE t.typtype <> 'd'
        """;
    return Sql.query(connection, sql, row -> row.getString(1), quote(table), column).get(0);
  }

  @Override
  protected String fromText(String column, String ownType) {
    return "CAST(" + column + " AS " + ownType + ")";
  }

  /** The E form means the same whatever {@code standard_conforming_strings} is. */
  @Override
  protected String literal(String text) {
    return text.contains("\\")
        ? "E" + super.literal(text.replace("\\", "\\\\"))
        : super.literal(text);
  }

  @Override
  protected String createScratchTable() {
    return "CREATE UNLOGGED TABLE";
  }

  @Override
  protected String indexQuery() {
    return """
    SELECT i.relname, x.indisunique, a.attname
    FROM pg_index x
    JOIN pg_class i ON i.oid = x.indexrelid
    JOIN pg_class t ON t.oid = x.indrelid
    JOIN pg_namespace n ON n.oid = t.relnamespace
    CROSS JOIN LATERAL unnest(x.indkey) WITH ORDINALITY AS k(attnum, place)
    JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = k.attnum
    WHERE n.nspname = ? AND t.relname = ? AND k.place <= x.indnkeyatts
      AND NOT x.indisprimary AND x.indpred IS NULL AND x.indexprs IS NULL
    ORDER BY i.relname, k.place
    """;
  }

  @Override
  protected void load(Connection connection, TableName table, List<Field> columns, RowSource rows)
      throws SQLException {
    CopyIn copy =
        connection
            .unwrap(PGConnection.class)
            .getCopyAPI()
            .copyIn("COPY " + quote(table) + " FROM STDIN (FORMAT binary)");
    try {
      new BinaryCopy(copy, columns).write(rows);
      copy.endCopy();
    } catch (SQLException | RuntimeException e) {
      try {
        if (copy.isActive()) {
          copy.cancelCopy();
        }
      } catch (SQLException broken) {
        e.addSuppressed(broken);
      }
      throw e;
    }
  }

  @Override
  protected boolean tryLock(Database database, String name) throws SQLException {
    return advisory(database, "pg_try_advisory_lock", name);
  }

  @Override
  protected void unlock(Database database, String name) throws SQLException {
    advisory(database, "pg_advisory_unlock", name);
  }

  private static boolean advisory(Database database, String function, String name)
      throws SQLException {
    long key = ByteBuffer.wrap(Digest.of("penstock " + name)).getLong();
    return Sql.query(
            database.connection(), "SELECT " + function + "(?)", row -> row.getBoolean(1), key)
        .get(0);
  }

  @Override
  protected boolean isLockTimeout(SQLException failure) {
    return "55P03".equals(failure.getSQLState()) || "40P01".equals(failure.getSQLState());
  }

  @Override
  protected boolean isConnectionLoss(SQLException failure) {
    return super.isConnectionLoss(failure)
        || String.valueOf(failure.getSQLState()).startsWith("57P0");
  }

  @Override
  protected String reason(SQLException failure) {
    ServerErrorMessage server =
        failure instanceof PSQLException postgres ? postgres.getServerErrorMessage() : null;
    if (server == null) {
      return super.reason(failure).replaceFirst("\\. Check that .*", "");
    }
    String detail = server.getDetail() == null ? "" : ". " + Causes.firstLine(server.getDetail());
    return Causes.firstLine(server.getMessage()) + detail;
  }
}
