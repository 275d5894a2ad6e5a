package io.penstock.run.store;

import java.util.Optional;

/** A driver's answers to questions, in sealed pages that are kept until they have been read. */
public final class Pages {
  private final Tables tables;

  Pages(Tables tables) {
    this.tables = tables;
  }

  /** Adds the next page, and returns false if the asker has gone. */
  public boolean add(String runId, byte[] sealed) {
    return tables.transaction(
        () ->
            tables.update(
                    "INSERT INTO penstock_pages (run_id, number, body) SELECT id, (SELECT"
                        + " COALESCE(MAX(number) + 1, 0) FROM penstock_pages WHERE run_id = ?), ?"
                        + " FROM penstock_runs WHERE id = ?",
                    runId,
                    sealed,
                    runId)
                > 0);
  }

  /** A page by its number, counted from 0. */
  public Optional<byte[]> get(String runId, int number) {
    return tables.first(
        "SELECT body FROM penstock_pages WHERE run_id = ? AND number = ?",
        row -> row.getBytes(1),
        runId,
        number);
  }

  /** Removes a question and its answer. */
  public void discard(String runId) {
    tables.atomically(
        () -> {
          tables.update("DELETE FROM penstock_pages WHERE run_id = ?", runId);
          tables.update("DELETE FROM penstock_runs WHERE id = ? AND asker IS NOT NULL", runId);
        });
  }
}
