package io.penstock.bridge.job.relation;

import io.penstock.bridge.job.rows.Conversion;
import io.penstock.bridge.job.rows.SparkTypes;
import io.penstock.bridge.job.session.Progress;
import io.penstock.bridge.job.session.Workbench;
import io.penstock.schema.Field;
import io.penstock.spec.Relation;
import io.penstock.spec.Schema;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Holds rows to the schema that a relation declares. Without a schema they stay as they are. */
final class Declared {
  private final @Nullable Schema schema;
  private final Conversion conversion;
  private final Progress progress;

  Declared(Relation relation, SparkTypes.Clock clock, Workbench bench) {
    this.schema = relation.schema();
    this.conversion = new Conversion(relation.subject(), clock);
    this.progress = bench.progress();
  }

  Conversion conversion() {
    return conversion;
  }

  /**
   * The rows with the declared columns. One that is left NULL is remarked on, as it may be a
   * misspelling.
   */
  Dataset<Row> conform(Dataset<Row> rows) {
    return schema == null ? rows : conform(schema.fields(), rows);
  }

  Dataset<Row> conform(List<Field> fields, Dataset<Row> rows) {
    fields.stream()
        .filter(field -> field.defaultValue() == null && !Conversion.supplies(rows, field))
        .forEach(field -> progress.remark("nothing fills column " + field.name()));
    return conversion.to(fields, rows);
  }
}
