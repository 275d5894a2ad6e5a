package io.penstock.bridge.job.rows;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.raise_error;
import static org.apache.spark.sql.functions.rpad;
import static org.apache.spark.sql.functions.rtrim;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.transform;
import static org.apache.spark.sql.functions.transform_keys;
import static org.apache.spark.sql.functions.transform_values;
import static org.apache.spark.sql.functions.when;

import io.penstock.bridge.job.session.SparkErrors;
import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.error.Suggestions;
import io.penstock.plan.DeltaDdl;
import io.penstock.schema.Field;
import io.penstock.schema.FieldType;
import io.penstock.schema.Scalar;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Gives rows the columns of a schema. Columns match by name in any letter case, and others are left
 * out. A value that does not fit fails the run with its column and itself; it never becomes NULL.
 */
public final class Conversion {
  private static final int SHOWN_CHARS = 100;
  private static final String WHOLE_DATE = "^\\s*\\d{4}-\\d\\d?-\\d\\d?([ T]\\d.*|\\s*)$";
  private static final String WITH_ZONE = "\\d:\\d\\d(\\.\\d*)?\\s*([+-]\\d|[A-Za-z])";

  private final String subject;
  private final SparkTypes.Clock clock;

  /** Converts for {@code subject}, such as "relation 'users'". */
  public Conversion(String subject, SparkTypes.Clock clock) {
    this.subject = subject;
    this.clock = clock;
  }

  /** Whether {@code rows} have a column for {@code field}. */
  public static boolean supplies(Dataset<Row> rows, Field field) {
    return Arrays.stream(rows.columns()).anyMatch(field.name()::equalsIgnoreCase);
  }

  /** The rows with exactly {@code fields}. One that they lack gets its default, or NULL. */
  public Dataset<Row> to(List<Field> fields, Dataset<Row> rows) {
    requireFillable(fields, rows);
    return rows.select(
        fields.stream()
            .map(
                field ->
                    field(name -> col(DeltaDdl.quote(name)), rows.schema(), field, field.name()))
            .toArray(Column[]::new));
  }

  /** Refuses rows that lack any of {@code fields}. */
  public void requireAll(List<Field> fields, Dataset<Row> rows) {
    for (Field field : fields) {
      if (!supplies(rows, field)) {
        throw new PenstockException(
            Code.COLUMN_MISMATCH,
            column(field.name())
                + " is not among the rows."
                + Suggestions.forName(field.name(), List.of(rows.columns())));
      }
    }
  }

  /** Refuses rows that lack a required column, or have nothing at all for {@code fields}. */
  public void requireFillable(List<Field> fields, Dataset<Row> rows) {
    String found = " The rows have: " + String.join(", ", rows.columns()) + ".";
    for (Field field : fields) {
      if (!field.nullable() && field.defaultValue() == null && !supplies(rows, field)) {
        throw new PenstockException(
            Code.COLUMN_MISMATCH,
            column(field.name()) + " is required, and nothing fills it." + found);
      }
    }
    if (fields.stream().noneMatch(field -> supplies(rows, field))) {
      throw new PenstockException(
          Code.COLUMN_MISMATCH,
          "No column of " + subject + " is among the rows. Columns match by name." + found);
    }
  }

  private Column field(
      Function<String, Column> source, StructType available, Field field, String path) {
    List<StructField> matches =
        Arrays.stream(available.fields())
            .filter(candidate -> candidate.name().equalsIgnoreCase(field.name()))
            .toList();
    if (matches.size() > 1) {
      throw new PenstockException(
          Code.COLUMN_MISMATCH, column(path) + " is among the rows twice. Rename or remove one.");
    }
    Column value =
        matches.isEmpty() ? lit(field.defaultValue()) : source.apply(matches.get(0).name());
    DataType from =
        matches.isEmpty()
            ? (field.defaultValue() == null ? DataTypes.NullType : DataTypes.StringType)
            : matches.get(0).dataType();
    Column converted = convert(value, from, field.type(), path);
    if (!field.nullable()) {
      converted =
          when(
                  value.isNull(),
                  raise_error(
                      lit(
                          SparkErrors.raised(Code.VALUE_REQUIRED)
                              + column(path)
                              + " is required, and a row has NULL there. Fill or filter it in the"
                              + " mapping, or allow NULL.")))
              .otherwise(converted);
    }
    return converted.as(field.name());
  }

  private Column convert(Column value, DataType from, FieldType to, String path) {
    DataType wanted = SparkTypes.of(to, clock);
    if (from.equals(DataTypes.NullType)) {
      return value.cast(wanted);
    }
    if (to instanceof FieldType.Struct struct && from instanceof StructType parts) {
      return when(
          value.isNotNull(),
          struct(
              struct.fields().stream()
                  .map(part -> field(value::getField, parts, part, path + "." + part.name()))
                  .toArray(Column[]::new)));
    }
    if (to instanceof FieldType.ArrayOf array && from instanceof ArrayType items) {
      return transform(
          value, (Column item) -> convert(item, items.elementType(), array.elementType(), path));
    }
    if (to instanceof FieldType.MapOf map && from instanceof MapType entries) {
      Column keyed =
          transform_keys(
              value, (key, item) -> convert(key, entries.keyType(), map.keyType(), path));
      return transform_values(
          keyed, (key, item) -> convert(item, entries.valueType(), map.valueType(), path));
    }
    if (!(to instanceof Scalar scalar) || !Cast.canAnsiCast(from, wanted)) {
      throw new PenstockException(
          Code.COLUMN_MISMATCH,
          column(path)
              + " is "
              + to
              + ", and cannot be made from "
              + from.catalogString()
              + ". Convert it in the mapping.");
    }
    Column cast = from.equals(wanted) ? value : cast(value, from, scalar, path);
    return scalar.textual() && scalar.size() > 0 ? sized(cast, scalar, path) : cast;
  }

  private Column cast(Column value, DataType from, Scalar to, String path) {
    DataType wanted = SparkTypes.of(to, clock);
    Column tried = value.try_cast(wanted);
    if (from.equals(DataTypes.StringType) && wanted.equals(DataTypes.TimestampNTZType)) {
      // The direct cast would drop the zone and keep the time of day.
      tried =
          when(value.rlike(WITH_ZONE), value.try_cast(DataTypes.TimestampType).cast(wanted))
              .otherwise(tried);
    }
    Column lost = value.isNotNull().and(tried.isNull());
    if (from.equals(DataTypes.StringType)
        && (to.base() == Scalar.Base.DATE || to.base() == Scalar.Base.TIMESTAMP)) {
      // Spark would take a year alone, and ignore any text after a date.
      lost = lost.or(not(value.rlike(WHOLE_DATE)));
    }
    if (to.base() == Scalar.Base.FLOAT) {
      // This cast overflows to infinity, not to NULL.
      lost =
          lost.or(
              abs(tried)
                  .equalTo(Float.POSITIVE_INFINITY)
                  .and(abs(value.try_cast(DataTypes.DoubleType)).lt(Double.POSITIVE_INFINITY)));
    }
    return when(
            lost,
            refusal(
                Code.VALUE_DOES_NOT_FIT,
                value,
                to,
                path,
                "Correct the value, convert it in a mapping, or change the type."))
        .otherwise(tried);
  }

  /** As in SQL, only blanks may be cut from the end. */
  private Column sized(Column text, Scalar type, String path) {
    Column fitted = type.base() == Scalar.Base.CHAR ? rpad(text, type.size(), " ") : text;
    Column cut =
        when(length(rtrim(text)).leq(type.size()), text.substr(1, type.size()))
            .otherwise(
                refusal(
                    Code.VALUE_TOO_LONG,
                    text,
                    type,
                    path,
                    "Shorten the value, or widen the column."));
    return when(length(text).gt(type.size()), cut).otherwise(fitted);
  }

  private Column refusal(Code code, Column value, Scalar type, String path, String remedy) {
    String start = SparkErrors.raised(code) + column(path) + " is " + type + " and cannot hold '";
    return raise_error(
        concat(
            lit(start),
            value.cast(DataTypes.StringType).substr(1, SHOWN_CHARS),
            lit("'. " + remedy)));
  }

  private String column(String path) {
    return "Column '" + path + "' of " + subject;
  }
}
