package io.penstock.bridge.job.relation;

import io.penstock.bridge.job.rows.Frames;
import io.penstock.bridge.job.rows.SparkTypes;
import io.penstock.bridge.job.session.RowCounter;
import io.penstock.bridge.job.session.Workbench;
import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.plan.Changes;
import io.penstock.plan.Phase;
import io.penstock.plan.PlannedChange;
import io.penstock.plan.Step;
import io.penstock.run.step.Outcome;
import io.penstock.schema.FieldType;
import io.penstock.spec.FileRelation;
import io.penstock.spec.Schema;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * Files in one format. They are read as they are and then converted, so that an error can name
 * column and value.
 */
final class FileStorage implements SparkStorage {
  /** CSV as other programs read it: quotes are doubled, and blanks are data. */
  private static final Map<String, String> CSV_WRITING =
      Map.of(
          "escape", "\"", "ignoreLeadingWhiteSpace", "false", "ignoreTrailingWhiteSpace", "false");

  private final FileRelation relation;
  private final Workbench bench;
  private final Folder folder;
  private final Declared declared;

  FileStorage(FileRelation relation, Workbench bench) {
    this.relation = relation;
    this.bench = bench;
    this.folder = new Folder(relation.location().path(), relation, bench);
    this.declared = new Declared(relation, SparkTypes.Clock.INSTANT, bench);
  }

  @Override
  public List<PlannedChange> preview(Phase phase) {
    return Changes.toFiles(phase, relation);
  }

  @Override
  public Outcome apply(Phase phase) {
    if (phase != Phase.VERIFY) {
      folder.requireSafe();
    }
    boolean existed = folder.exists();
    if (phase == Phase.VERIFY && !existed) {
      throw missing();
    }
    if (phase.removes()) {
      folder.delete();
    }
    if (phase == Phase.CREATE ? !existed : phase == Phase.TRUNCATE && existed) {
      folder.create();
    }
    return Outcome.of(phase, relation.location(), phase == Phase.CREATE ? !existed : existed, 0);
  }

  private PenstockException missing() {
    return new PenstockException(
        Code.FILE_NOT_FOUND,
        "There is no file at "
            + relation.location()
            + ", the location of "
            + relation.subject()
            + ". Put it there, or correct the location; a relative one starts at the project's"
            + " folder.");
  }

  @Override
  public Dataset<Row> read() {
    Schema schema = relation.schema();
    FileStatus first = folder.firstFile().orElse(null);
    if (first == null) {
      if (schema == null || !folder.exists()) {
        throw missing();
      }
      return bench
          .spark()
          .createDataFrame(
              List.of(),
              (StructType)
                  SparkTypes.of(new FieldType.Struct(schema.fields()), SparkTypes.Clock.INSTANT));
    }
    if (first.getPath().getName().matches("[._].*")) {
      throw new PenstockException(
          Code.FILE_NOT_FOUND,
          "Spark skips "
              + first.getPath().getName()
              + " of "
              + relation.subject()
              + ", because its name starts with '.' or '_'. Rename the file.");
    }
    return declared.conform(
        new FileReading(relation, bench.spark(), () -> folder.head(first, TextSample.BYTES))
            .load());
  }

  @Override
  public Outcome overwrite(Supplier<Dataset<Row>> source, Step step) {
    folder.requireSafe();
    Dataset<Row> rows = declared.conform(source.get());
    try (RowCounter counter = new RowCounter(bench, "written")) {
      folder.replace(
          beside ->
              Frames.counted(rows, counter)
                  .write()
                  .format(relation.format().name().toLowerCase(Locale.ROOT))
                  .options(relation.format() == FileRelation.Format.CSV ? CSV_WRITING : Map.of())
                  .options(relation.options())
                  .save(beside));
      return new Outcome(counter.total(), "overwrote " + relation.location());
    }
  }
}
