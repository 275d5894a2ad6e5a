package io.penstock.spec;

import com.fasterxml.jackson.databind.JsonNode;
import io.penstock.error.Code;
import io.penstock.error.Position;
import io.penstock.error.Problems;
import io.penstock.error.Suggestions;
import io.penstock.schema.Field;
import io.penstock.schema.FieldType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Constant rows. Each record is a list of values, values by column name, or a single value. */
public record ValuesMapping(
    String name,
    Position at,
    @Flat Output output,
    @Nullable Schema schema,
    Map<String, FieldType> columns,
    List<JsonNode> records)
    implements Mapping {

  public List<Field> fields() {
    return schema != null
        ? schema.fields()
        : columns.entrySet().stream()
            .map(column -> Field.of(column.getKey(), column.getValue(), true))
            .toList();
  }

  /**
   * The records as text, with a value or null for each field.
   *
   * @throws IllegalArgumentException with a sentence for the user
   */
  public List<List<@Nullable String>> rows() {
    List<Field> fields = fields();
    return IntStream.range(0, records.size())
        .mapToObj(i -> row(records.get(i), fields, "Record " + (i + 1) + " of " + subject()))
        .toList();
  }

  private static List<@Nullable String> row(JsonNode record, List<Field> fields, String place) {
    List<@Nullable String> row = new ArrayList<>();
    if (record.isObject()) {
      fields.forEach(field -> row.add(field.defaultValue()));
      for (Map.Entry<String, JsonNode> value : record.properties()) {
        Field field =
            Field.named(fields, value.getKey())
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            place
                                + " has the unknown column '"
                                + value.getKey()
                                + "'."
                                + Suggestions.forName(value.getKey(), Field.names(fields))));
        row.set(fields.indexOf(field), text(value.getValue(), place));
      }
      return row;
    }
    (record.isArray() ? record.valueStream() : Stream.of(record))
        .forEach(value -> row.add(text(value, place)));
    if (row.size() != fields.size()) {
      throw new IllegalArgumentException(
          place
              + " has "
              + row.size()
              + " values for "
              + fields.size()
              + " columns. Write null for a missing one.");
    }
    return row;
  }

  private static @Nullable String text(JsonNode value, String place) {
    if (value.isContainerNode()) {
      throw new IllegalArgumentException(
          place + " has a list or map as a value. Build nested values in an sql mapping.");
    }
    return value.textValue();
  }

  @Override
  public void check(Problems problems) {
    if ((schema == null) == columns.isEmpty()) {
      problems.error(
          Code.MISSING_FIELD, at, subject() + " needs exactly one of 'columns' and 'schema'.");
    } else if (schema == null || schema.checked(problems).isPresent()) {
      try {
        rows();
      } catch (IllegalArgumentException e) {
        problems.error(Code.INVALID_VALUE, at, String.valueOf(e.getMessage()));
      }
    }
  }
}
