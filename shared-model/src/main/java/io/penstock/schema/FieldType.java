package io.penstock.schema;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;

/** The type of a column. Its {@code toString} is the name that a project uses. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Scalar.class, name = "scalar"),
  @JsonSubTypes.Type(value = FieldType.ArrayOf.class, name = "array"),
  @JsonSubTypes.Type(value = FieldType.MapOf.class, name = "map"),
  @JsonSubTypes.Type(value = FieldType.Struct.class, name = "struct")
})
public sealed interface FieldType
    permits Scalar, FieldType.ArrayOf, FieldType.MapOf, FieldType.Struct {

  /** Whether a column of this type can store every value of {@code other}. */
  boolean holds(FieldType other);

  /** A list of values of one type. */
  record ArrayOf(FieldType elementType) implements FieldType {
    @Override
    public boolean holds(FieldType other) {
      return other instanceof ArrayOf array && elementType.holds(array.elementType);
    }

    @Override
    public String toString() {
      return "array<" + elementType + ">";
    }
  }

  /** Values by key. */
  record MapOf(FieldType keyType, FieldType valueType) implements FieldType {
    @Override
    public boolean holds(FieldType other) {
      return other instanceof MapOf map
          && keyType.holds(map.keyType)
          && valueType.holds(map.valueType);
    }

    @Override
    public String toString() {
      return "map<" + keyType + "," + valueType + ">";
    }
  }

  /** Named fields. */
  record Struct(List<Field> fields) implements FieldType {
    public Struct {
      fields = List.copyOf(fields);
    }

    @Override
    public boolean holds(FieldType other) {
      return other instanceof Struct struct
          && struct.fields.stream()
              .allMatch(
                  theirs ->
                      Field.named(fields, theirs.name())
                          .filter(ours -> ours.type().holds(theirs.type()))
                          .isPresent());
    }

    @Override
    public String toString() {
      return fields.stream()
          .map(field -> field.name() + ":" + field.type())
          .collect(joining(",", "struct<", ">"));
    }
  }
}
