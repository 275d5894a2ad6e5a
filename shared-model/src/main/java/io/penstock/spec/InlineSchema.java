package io.penstock.spec;

import io.penstock.error.Position;
import io.penstock.schema.Field;
import java.util.List;

/** Columns written out in the project. */
public record InlineSchema(Position at, List<Field> fields, List<String> primaryKey)
    implements Schema {}
