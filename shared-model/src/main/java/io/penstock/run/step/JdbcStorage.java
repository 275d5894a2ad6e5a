package io.penstock.run.step;

import io.penstock.error.PenstockException;
import io.penstock.jdbc.Database;
import io.penstock.jdbc.Dialect;
import io.penstock.jdbc.Dialects;
import io.penstock.jdbc.Endpoint;
import io.penstock.jdbc.FoundTable;
import io.penstock.jdbc.SqlErrors;
import io.penstock.jdbc.StagedWrite;
import io.penstock.plan.Changes;
import io.penstock.plan.Phase;
import io.penstock.plan.PlannedChange;
import io.penstock.spec.JdbcTable;
import io.penstock.spec.Project;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/**
 * A table in a relational database. Each call has a connection of its own, so an embedded database
 * is soon free again.
 */
public final class JdbcStorage implements Storage {
  private final JdbcTable relation;
  private final Endpoint endpoint;
  private final Dialect dialect;

  /** Work on an open database. */
  @FunctionalInterface
  public interface Work<T> {
    T on(Database database) throws SQLException;
  }

  public JdbcStorage(Project project, JdbcTable relation) {
    this.relation = relation;
    this.endpoint = project.endpoint(relation);
    this.dialect = Dialects.forUrl(endpoint.url());
  }

  @Override
  public List<PlannedChange> preview(Phase phase) {
    return changes(phase, find());
  }

  @Override
  public Outcome apply(Phase phase) {
    if (phase == Phase.VERIFY) {
      require();
      return Outcome.of(phase, relation.tableName(), false, 0);
    }
    if (phase.removes() && dialect.createdByConnecting(endpoint)) {
      return Outcome.of(phase, relation.tableName(), false, 0);
    }
    return connected(
        database -> {
          database.lock(relation.tableName());
          Optional<FoundTable> found = database.find(relation.tableName());
          List<PlannedChange> changes = changes(phase, found);
          PlannedChange.requireUnblocked(relation, changes);
          long rows = 0;
          for (PlannedChange change : changes) {
            if (phase == Phase.CREATE) {
              database.create(relation.tableName(), change.sql());
            } else if (phase == Phase.TRUNCATE) {
              database.requireNoFollowers(found.orElseThrow().name());
              rows += database.executeAll(change.sql());
            } else {
              database.executeAll(change.sql());
              StagedWrite.clear(database, found.orElseThrow().name(), relation.stagingTable());
            }
          }
          return Outcome.of(phase, relation.tableName(), !changes.isEmpty(), rows);
        });
  }

  private List<PlannedChange> changes(Phase phase, Optional<FoundTable> found) {
    if (found.filter(FoundTable::view).isPresent() && phase.hasChanges()) {
      return List.of(
          new PlannedChange(
              "VIEW_TO_TABLE", relation.table(), List.of(), List.of(), "it is a view"));
    }
    return Changes.toTable(phase, dialect, relation.declared(), found.map(FoundTable::table));
  }

  private Optional<FoundTable> find() {
    return dialect.createdByConnecting(endpoint)
        ? Optional.empty()
        : connected(database -> database.find(relation.tableName()));
  }

  /** The table as it is now, which must exist and have every declared column. */
  public FoundTable require() {
    FoundTable found = find().orElseThrow(() -> Storage.missing(relation, relation.tableName()));
    Storage.requireDeclaredColumns(relation, found.table());
    return found;
  }

  public <T> T connected(Work<T> work) {
    try (Database database = Database.open(endpoint)) {
      return work.on(database);
    } catch (SQLException e) {
      throw explain(e);
    }
  }

  public PenstockException explain(SQLException failure) {
    return SqlErrors.explain(endpoint, relation.subject(), failure);
  }
}
