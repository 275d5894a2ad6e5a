package io.penstock.schema;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A column, or a part of a struct. */
public record Field(
    String name,
    FieldType type,
    @JsonProperty(defaultValue = "true") boolean nullable,
    @Nullable String description,
    @JsonProperty("default") @Nullable String defaultValue,
    @Nullable String charset,
    @Nullable String collation) {

  public static Field of(String name, FieldType type, boolean nullable) {
    return new Field(name, type, nullable, null, null, null, null);
  }

  /** The field of that name: spelled exactly so if there is one, else in any letter case. */
  public static Optional<Field> named(List<Field> fields, String name) {
    return fields.stream()
        .filter(field -> field.name.equals(name))
        .findFirst()
        .or(() -> fields.stream().filter(field -> field.name.equalsIgnoreCase(name)).findFirst());
  }

  public static List<String> names(List<Field> fields) {
    return fields.stream().map(Field::name).toList();
  }

  public Field withNullable(boolean allowed) {
    return new Field(name, type, allowed, description, defaultValue, charset, collation);
  }
}
