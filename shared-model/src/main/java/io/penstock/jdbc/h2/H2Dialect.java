package io.penstock.jdbc.h2;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.penstock.jdbc.Database;
import io.penstock.jdbc.Dialect;
import io.penstock.jdbc.Endpoint;
import io.penstock.jdbc.Pause;
import io.penstock.jdbc.RowSource;
import io.penstock.schema.Field;
import io.penstock.schema.Scalar;
import io.penstock.schema.Scalar.Base;
import io.penstock.schema.TableName;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2.api.ErrorCode;

/** H2. A file admits one process at a time, so connections are short, and wait for their turn. */
public final class H2Dialect extends Dialect {
  private static final Pattern FILE_URL =
      Pattern.compile("(?s)jdbc:h2:(?!tcp:|ssl:|mem:)(?:file:)?([^;]*)(.*)");
  private static final Duration FILE_PATIENCE = Duration.ofMinutes(2);
  private static final int UNBOUNDED = 1_000_000_000;
  private static final int BATCH_ROWS = 1000;

  /** H2 has no named locks. The process that has a file open is its only user, so these serve. */
  private static final Set<String> LOCKS = ConcurrentHashMap.newKeySet();

  @Override
  public String scheme() {
    return "h2";
  }

  @Override
  public String driverClass() {
    return "org.h2.Driver";
  }

  @Override
  public int maxNameBytes() {
    return 256;
  }

  @Override
  public boolean hasColumnCollation() {
    return false;
  }

  @Override
  protected boolean hasTransactionalDdl() {
    return false;
  }

  @Override
  public String resolveUrl(String url, Path basedir) {
    if (url.startsWith("jdbc:h2:mem:")) {
      throw new IllegalArgumentException(
          "An H2 database in memory is lost with its process. Name a file, as in"
              + " jdbc:h2:${penstock.home}/mydb.");
    }
    Matcher file = FILE_URL.matcher(url);
    if (!file.matches()) {
      return url;
    }
    String path =
        file.group(1)
            .replaceFirst("^~(?=/)", Matcher.quoteReplacement(System.getProperty("user.home")));
    return "jdbc:h2:" + basedir.resolve(path).normalize() + file.group(2);
  }

  @Override
  public boolean createdByConnecting(Endpoint endpoint) {
    Matcher file = FILE_URL.matcher(endpoint.url());
    return file.matches() && Files.notExists(Path.of(file.group(1) + ".mv.db"));
  }

  @Override
  protected Connection connect(String url, Properties properties) throws SQLException {
    long deadline = System.nanoTime() + FILE_PATIENCE.toNanos();
    while (true) {
      try {
        return org.h2.Driver.load().connect(url, properties);
      } catch (SQLException e) {
        if (e.getErrorCode() != ErrorCode.DATABASE_ALREADY_OPEN_1
            || System.nanoTime() - deadline > 0) {
          throw e;
        }
        Pause.millis(200);
      }
    }
  }

  @Override
  protected String typeName(Scalar type) {
    return type.base() == Base.BYTE ? "TINYINT" : super.typeName(type);
  }

  @Override
  protected Optional<Scalar> typeOf(String typeName, int size, int scale) {
    return Optional.ofNullable(
        switch (typeName.toUpperCase(Locale.ROOT)) {
          case "CHARACTER VARYING", "VARCHAR_IGNORECASE" ->
              size < UNBOUNDED ? new Scalar(Base.VARCHAR, size, 0) : Scalar.of(Base.STRING);
          case "CHARACTER" -> new Scalar(Base.CHAR, size, 0);
          case "CHARACTER LARGE OBJECT" -> Scalar.of(Base.STRING);
          case "BINARY", "BINARY VARYING", "BINARY LARGE OBJECT" -> Scalar.of(Base.BINARY);
          case "BOOLEAN" -> Scalar.of(Base.BOOLEAN);
          case "TINYINT" -> Scalar.of(Base.BYTE);
          case "SMALLINT" -> Scalar.of(Base.SHORT);
          case "INTEGER" -> Scalar.of(Base.INT);
          case "BIGINT" -> Scalar.of(Base.LONG);
          case "REAL" -> Scalar.of(Base.FLOAT);
          case "DOUBLE PRECISION" -> Scalar.of(Base.DOUBLE);
          case "NUMERIC", "DECIMAL" ->
              size <= Scalar.MAX_PRECISION && scale <= size ? Scalar.decimal(size, scale) : null;
          case "DATE" -> Scalar.of(Base.DATE);
          case "TIMESTAMP" -> Scalar.of(Base.TIMESTAMP);
          case "TIMESTAMP WITH TIME ZONE" -> Scalar.of(Base.INSTANT);
          default -> null;
        });
  }

  /** A plain cast would store the text as one JSON string. */
  @Override
  protected String fromText(String column, String ownType) {
    return ownType.equalsIgnoreCase("JSON") ? column + " FORMAT JSON" : column;
  }

  @Override
  protected String indexQuery() {
    return """
    SELECT i.INDEX_NAME, i.INDEX_TYPE_NAME = 'UNIQUE INDEX', c.COLUMN_NAME
    FROM INFORMATION_SCHEMA.INDEXES i
    JOIN INFORMATION_SCHEMA.INDEX_COLUMNS c
      ON c.INDEX_SCHEMA = i.INDEX_SCHEMA AND c.INDEX_NAME = i.INDEX_NAME
    WHERE i.TABLE_SCHEMA = ? AND i.TABLE_NAME = ? AND i.INDEX_TYPE_NAME <> 'PRIMARY KEY'
    ORDER BY i.INDEX_NAME, c.ORDINAL_POSITION
    """;
  }

  @Override
  protected void load(Connection connection, TableName table, List<Field> columns, RowSource rows)
      throws SQLException {
    String markers = String.join(", ", Collections.nCopies(columns.size(), "?"));
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO " + quote(table) + " VALUES (" + markers + ")")) {
      for (long count = 1; rows.next(); count++) {
        for (int i = 0; i < columns.size(); i++) {
          insert.setObject(
              i + 1, rows.isNull(i) ? null : value(rows, i, (Scalar) columns.get(i).type()));
        }
        insert.addBatch();
        if (count % BATCH_ROWS == 0) {
          insert.executeBatch();
        }
      }
      insert.executeBatch();
    }
  }

  private static Object value(RowSource rows, int column, Scalar type) {
    return switch (type.base()) {
      case STRING, VARCHAR, CHAR -> new String(rows.getBytes(column), UTF_8);
      case BINARY -> rows.getBytes(column);
      case BOOLEAN -> rows.getBoolean(column);
      case BYTE, SHORT, INT, LONG -> rows.getLong(column);
      case FLOAT -> rows.getFloat(column);
      case DOUBLE -> rows.getDouble(column);
      case DECIMAL -> rows.getDecimal(column);
      case DATE -> LocalDate.ofEpochDay(rows.getLong(column));
      case TIMESTAMP -> inUtc(rows.getLong(column)).toLocalDateTime();
      case INSTANT -> inUtc(rows.getLong(column));
    };
  }

  private static OffsetDateTime inUtc(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS).atOffset(ZoneOffset.UTC);
  }

  @Override
  protected boolean tryLock(Database database, String name) throws SQLException {
    return LOCKS.add(database.endpoint().address() + " " + name);
  }

  @Override
  protected void unlock(Database database, String name) {
    LOCKS.remove(database.endpoint().address() + " " + name);
  }

  @Override
  protected boolean isLockTimeout(SQLException failure) {
    return failure.getErrorCode() == ErrorCode.LOCK_TIMEOUT_1;
  }

  @Override
  protected String reason(SQLException failure) {
    return super.reason(failure).replaceFirst("; SQL statement$| \\[\\d+-\\d+]$", "");
  }
}
