package io.penstock.jdbc;

import io.penstock.schema.Field;
import io.penstock.schema.Scalar;
import io.penstock.schema.TableName;
import java.io.Serializable;
import java.math.BigDecimal;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** The executors' side of a staged write: where the rows go, and the types that they must have. */
public record StagingArea(
    Endpoint endpoint, TableName table, List<String> names, List<Scalar> types)
    implements Serializable {

  /**
   * Tells the rows of one try at a task from those of another. It also marks a table as staging.
   */
  static final String ATTEMPT = "penstock_attempt";

  /** One try's committed rows. Only tries whose receipt reaches the driver are applied. */
  public record Receipt(long attempt, long rows) implements Serializable {}

  public StagingArea {
    names = List.copyOf(names);
    types = List.copyOf(types);
  }

  /** The staging table's columns: the attempt, then the data. */
  List<Field> columns() {
    List<Field> columns =
        new ArrayList<>(List.of(Field.of(ATTEMPT, Scalar.of(Scalar.Base.LONG), true)));
    for (int i = 0; i < names.size(); i++) {
      columns.add(Field.of(names.get(i), types.get(i), true));
    }
    return columns;
  }

  /** Loads {@code rows} over a connection of their own, all or none. */
  public Receipt load(RowSource rows) throws SQLException {
    // Random, as a task of a killed driver may still be writing under any number that Spark gives.
    Attempt attempt = new Attempt(new SecureRandom().nextLong(), rows);
    try (Database database = Database.open(endpoint)) {
      database.transact(
          () -> database.dialect().load(database.connection(), table, columns(), attempt));
    }
    return new Receipt(attempt.id, attempt.count);
  }

  /** The rows with the attempt in front. */
  private static final class Attempt implements RowSource {
    private final long id;
    private final RowSource rows;
    private long count;

    Attempt(long id, RowSource rows) {
      this.id = id;
      this.rows = rows;
    }

    @Override
    public boolean next() {
      boolean more = rows.next();
      count += more ? 1 : 0;
      return more;
    }

    @Override
    public boolean isNull(int column) {
      return column > 0 && rows.isNull(column - 1);
    }

    @Override
    public boolean getBoolean(int column) {
      return rows.getBoolean(column - 1);
    }

    @Override
    public long getLong(int column) {
      return column == 0 ? id : rows.getLong(column - 1);
    }

    @Override
    public float getFloat(int column) {
      return rows.getFloat(column - 1);
    }

    @Override
    public double getDouble(int column) {
      return rows.getDouble(column - 1);
    }

    @Override
    public BigDecimal getDecimal(int column) {
      return rows.getDecimal(column - 1);
    }

    @Override
    public byte[] getBytes(int column) {
      return rows.getBytes(column - 1);
    }
  }
}
