package io.penstock.jdbc;

import io.penstock.schema.TableName;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/**
 * One step's entry in {@code penstock_commits}, a table beside the target. It is written in the
 * step's own transaction, so it exists exactly if the step has committed.
 */
final class CommitLog {
  private static final String TABLE = "penstock_commits";
  private static final Duration KEPT = Duration.ofDays(30);

  private final String log;
  private final String target;
  private final String runId;
  private final int step;

  private CommitLog(String log, String target, String runId, int step) {
    this.log = log;
    this.target = target;
    this.runId = runId;
    this.step = step;
  }

  /** The entry for this step, or nothing if the account can neither make nor write the table. */
  static Optional<CommitLog> open(Database database, TableName target, String runId, int step) {
    CommitLog entry =
        new CommitLog(database.dialect().quote(target.sibling(TABLE)), target.table(), runId, step);
    // Twice, because a run that loads another table may create it at the same moment.
    for (int tries = 0; tries < 2; tries++) {
      try {
        database.execute(
            "CREATE TABLE IF NOT EXISTS "
                + entry.log
                + " (run_id VARCHAR(64) NOT NULL, step INTEGER NOT NULL, table_name VARCHAR(256)"
                + " NOT NULL, committed_at TIMESTAMP NOT NULL, PRIMARY KEY (run_id, step))");
        Sql.update(
            database.connection(),
            "DELETE FROM " + entry.log + " WHERE table_name = ? AND committed_at < ?",
            entry.target,
            now().minus(KEPT));
        return Optional.of(entry);
      } catch (SQLException e) {
        LoggerFactory.getLogger(CommitLog.class)
            .warn("Cannot use {}: {}", entry.log, e.getMessage());
      }
    }
    return Optional.empty();
  }

  void record(Database database) throws SQLException {
    Sql.update(
        database.connection(),
        "INSERT INTO " + log + " (run_id, step, table_name, committed_at) VALUES (?, ?, ?, ?)",
        runId,
        step,
        target,
        now());
  }

  boolean isCommitted(Database database) throws SQLException {
    return !Sql.query(
            database.connection(),
            "SELECT 1 FROM " + log + " WHERE run_id = ? AND step = ?",
            row -> true,
            runId,
            step)
        .isEmpty();
  }

  private static LocalDateTime now() {
    return LocalDateTime.now(ZoneOffset.UTC);
  }
}
