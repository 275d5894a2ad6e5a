package io.penstock.jdbc;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.schema.TableName;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** One open connection and its dialect. */
public final class Database implements AutoCloseable {
  private static final Duration LOCK_PATIENCE = Duration.ofMinutes(10);

  private final Endpoint endpoint;
  private final Dialect dialect;
  private final Connection connection;
  private final List<String> locks = new ArrayList<>();

  /** Statements that commit together. */
  @FunctionalInterface
  interface Work {
    void run() throws SQLException;
  }

  private Database(Endpoint endpoint, Dialect dialect, Connection connection) {
    this.endpoint = endpoint;
    this.dialect = dialect;
    this.connection = connection;
  }

  public static Database open(Endpoint endpoint) {
    Dialect dialect = Dialects.forUrl(endpoint.url());
    Properties properties = new Properties();
    properties.putAll(endpoint.properties());
    try {
      return new Database(endpoint, dialect, dialect.connect(endpoint.url(), properties));
    } catch (SQLException e) {
      String reason =
          e.getCause() instanceof UnknownHostException ? "the host is unknown" : dialect.reason(e);
      throw new PenstockException(
          Code.CONNECTION_FAILED,
          "Cannot connect to "
              + endpoint.address()
              + ": "
              + reason
              + ". Check that the database is up, and the connection's url, username and password.",
          e);
    }
  }

  public Dialect dialect() {
    return dialect;
  }

  public Connection connection() {
    return connection;
  }

  public Endpoint endpoint() {
    return endpoint;
  }

  /** The table or view of that name as the catalog describes it. */
  public Optional<FoundTable> find(TableName name) throws SQLException {
    return new Catalog(connection, dialect).find(name);
  }

  /**
   * Keeps other runs, whatever their run store, away from these tables until this connection
   * closes. Locks are taken in one order, so two runs never wait for each other.
   */
  public void lock(TableName... tables) throws SQLException {
    for (TableName table :
        Stream.of(tables)
            .sorted(Comparator.comparing(TableName::table, String.CASE_INSENSITIVE_ORDER))
            .toList()) {
      long deadline = System.nanoTime() + LOCK_PATIENCE.toNanos();
      while (!tryLock(table)) {
        if (System.nanoTime() - deadline > 0) {
          throw new PenstockException(
              Code.LOCK_TIMEOUT,
              "Another run has held table "
                  + table
                  + " for over "
                  + LOCK_PATIENCE.toMinutes()
                  + " minutes. Run again when it has ended.");
        }
        Pause.millis(50);
      }
    }
  }

  boolean tryLock(TableName table) throws SQLException {
    String name =
        ((table.database() == null ? connection.getSchema() : table.database())
                + "."
                + table.table())
            .toLowerCase(Locale.ROOT);
    return locks.contains(name) || (dialect.tryLock(this, name) && locks.add(name));
  }

  /**
   * Runs the statements that create {@code table} and then complete it, or leaves nothing of it.
   */
  public void create(TableName table, List<String> statements) throws SQLException {
    if (dialect.hasTransactionalDdl()) {
      executeAll(statements);
      return;
    }
    execute(statements.get(0));
    try {
      executeAll(statements.subList(1, statements.size()));
    } catch (SQLException e) {
      execute(dialect.drop(table));
      throw e;
    }
  }

  /** Refuses to go on if deleting the table's rows would change another table. */
  public void requireNoFollowers(TableName table) throws SQLException {
    List<String> followers = new Catalog(connection, dialect).tablesFollowingDeletes(table);
    if (!followers.isEmpty()) {
      throw new PenstockException(
          Code.TABLE_REFERENCED,
          "Emptying table "
              + table
              + " would also delete or change rows of "
              + String.join(", ", followers)
              + ", through a foreign key with an ON DELETE action. Drop that action, or write to"
              + " another table.");
    }
  }

  /** Runs statements in one transaction, and returns the number of rows that they changed. */
  public long executeAll(List<String> statements) throws SQLException {
    AtomicLong rows = new AtomicLong();
    transact(
        () -> {
          for (String statement : statements) {
            rows.addAndGet(Math.max(0, execute(statement)));
          }
        });
    return rows.get();
  }

  public long execute(String sql) throws SQLException {
    return Sql.execute(connection, sql);
  }

  void transact(Work work) throws SQLException {
    connection.setAutoCommit(false);
    try {
      work.run();
      connection.commit();
    } catch (SQLException | RuntimeException e) {
      try {
        connection.rollback();
        connection.setAutoCommit(true);
      } catch (SQLException broken) {
        e.addSuppressed(broken);
      }
      throw e;
    }
    connection.setAutoCommit(true);
  }

  @Override
  public void close() {
    try {
      for (String name : locks) {
        dialect.unlock(this, name);
      }
    } catch (SQLException e) {
      LoggerFactory.getLogger(Database.class).debug("The locks end with the connection", e);
    } finally {
      locks.clear();
      Sql.release(connection);
    }
  }
}
