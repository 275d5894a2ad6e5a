package io.penstock.bridge.job.relation;

import io.penstock.bridge.job.rows.SparkTypes;
import io.penstock.bridge.job.session.SparkErrors;
import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.schema.Field;
import io.penstock.schema.FieldType;
import io.penstock.schema.Scalar;
import io.penstock.spec.FileRelation;
import io.penstock.spec.FileRelation.Format;
import io.penstock.spec.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Sets up Spark's reader for a file relation. An option that the project gives always wins. */
final class FileReading {
  private static final String CASE_SENSITIVE = "spark.sql.caseSensitive";

  private final FileRelation relation;
  private final SparkSession spark;
  private final Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  FileReading(FileRelation relation, SparkSession spark, Supplier<byte[]> head) {
    this.relation = relation;
    this.spark = spark;
    options.putAll(relation.options());
    if (Set.of(Format.CSV, Format.JSON, Format.TEXT).contains(relation.format())) {
      // Spark's default would turn a line that it cannot parse into NULLs.
      options.putIfAbsent("mode", "FAILFAST");
      new TextSample(relation, head.get(), options).completeOptions();
    }
    if (relation.schema() != null) {
      options.putIfAbsent("mergeSchema", "true");
      options.putIfAbsent("primitivesAsString", "true");
    }
  }

  Dataset<Row> load() {
    Schema schema = relation.schema();
    if (schema == null) {
      return relation.format() == Format.JSON ? load(reader().schema(keys())) : load(reader());
    }
    List<Field> declared = schema.fields();
    return switch (relation.format()) {
      case CSV -> csv(declared);
      case JSON -> load(reader().schema(typed(keys(), declared)));
      case TEXT -> load(reader()).withColumnRenamed("value", declared.get(0).name());
      case PARQUET, ORC, AVRO -> load(reader());
    };
  }

  private DataFrameReader reader() {
    return spark.read().format(relation.format().word()).options(options);
  }

  private Dataset<Row> load(DataFrameReader reader) {
    try {
      return reader.load(relation.location().path());
    } catch (Exception e) {
      // Nothing but the files and the options is involved in finding their columns.
      throw SparkErrors.unreadable(relation.location().path(), relation.subject(), e);
    }
  }

  /**
   * The keys in JSON files. Spark would merge two spellings of one into a column, and read only one
   * of them.
   */
  private StructType keys() {
    String before = spark.conf().get(CASE_SENSITIVE);
    spark.conf().set(CASE_SENSITIVE, true);
    try {
      StructType keys = load(reader()).schema();
      Map<String, String> spellings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (String key : keys.fieldNames()) {
        String other = spellings.put(key, key);
        if (other != null) {
          throw new PenstockException(
              Code.MALFORMED_FILE,
              relation.location()
                  + " ("
                  + relation.subject()
                  + ") has the key '"
                  + key
                  + "' also as '"
                  + other
                  + "'. Spell it one way.");
        }
      }
      return keys;
    } finally {
      spark.conf().set(CASE_SENSITIVE, before);
    }
  }

  /**
   * With a header, columns are found by name. Spark alone would take them by position, whatever it
   * says.
   */
  private Dataset<Row> csv(List<Field> declared) {
    if (!Boolean.parseBoolean(options.get("header"))
        || Boolean.parseBoolean(options.get("enforceSchema"))) {
      return load(reader().schema(typed(SparkTypes.text(Field.names(declared)), declared)));
    }
    List<String> header = List.of(load(reader().option("inferSchema", false)).columns());
    List<String> names = header.stream().map(String::strip).toList();
    for (Field field : declared) {
      if (names.stream().noneMatch(field.name()::equalsIgnoreCase)) {
        throw new PenstockException(
            Code.COLUMN_MISMATCH,
            "The header of "
                + relation.location()
                + " has no column '"
                + field.name()
                + "', which "
                + relation.subject()
                + " declares. It has: "
                + String.join(" | ", names)
                + ". Check the option delimiter and that the header is the first line, or set"
                + " enforceSchema to true to match columns by position.");
      }
    }
    // Spark then checks that every other file has this header too. It names an empty heading _c0,
    // _c1...
    boolean checkable = header.stream().noneMatch(name -> name.matches("_c\\d+"));
    Dataset<Row> rows =
        load(
            reader()
                .option("enforceSchema", !checkable)
                .schema(typed(SparkTypes.text(header), declared)));
    return rows.toDF(Arrays.stream(rows.columns()).map(String::strip).toArray(String[]::new));
  }

  /** The file's columns, with a declared type where only Spark's parser can produce it. */
  private StructType typed(StructType found, List<Field> declared) {
    return DataTypes.createStructType(
        Arrays.stream(found.fields())
            .map(
                column ->
                    Field.named(declared, column.name().strip())
                        .filter(field -> needsParser(field.type()))
                        .map(
                            field ->
                                DataTypes.createStructField(
                                    column.name(),
                                    SparkTypes.of(field.type(), SparkTypes.Clock.INSTANT),
                                    true))
                        .orElse(column))
            .toList());
  }

  private boolean needsParser(FieldType type) {
    if (!(type instanceof Scalar scalar)) {
      return true;
    }
    return switch (scalar.base()) {
      case DATE -> options.containsKey("dateFormat");
      case TIMESTAMP -> options.containsKey("timestampFormat") || options.containsKey("timeZone");
      case DECIMAL -> options.containsKey("locale");
      case FLOAT, DOUBLE ->
          Stream.of("nanValue", "positiveInf", "negativeInf").anyMatch(options::containsKey);
      case BINARY -> relation.format() == Format.JSON;
      default -> false;
    };
  }
}
