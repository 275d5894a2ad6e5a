package io.penstock.spec;

import io.penstock.schema.FieldType;
import io.penstock.schema.Scalar;
import io.penstock.spec.template.TimeTools;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;

/** The value of a job's parameter in one run. It is data, and is never evaluated. */
public record Argument(Scalar type, String text) {

  /** A value of this type, for messages and for checking a job that nobody has called yet. */
  public static String example(FieldType type) {
    return switch (type instanceof Scalar scalar ? scalar.base() : Scalar.Base.STRING) {
      case BOOLEAN -> "true";
      case DATE -> "2024-01-31";
      case TIMESTAMP, INSTANT -> "2024-01-31T12:00:00";
      case DECIMAL -> "0";
      default -> "1";
    };
  }

  /** The value as Java holds it. */
  public Object value() {
    return switch (type.base()) {
      case STRING, BINARY -> text;
      case VARCHAR, CHAR -> checked(text, text.codePointCount(0, text.length()) <= type.size());
      case BOOLEAN -> checked(Boolean.valueOf(text), text.matches("(?i)true|false"));
      case BYTE -> Byte.valueOf(text);
      case SHORT -> Short.valueOf(text);
      case INT -> Integer.valueOf(text);
      case LONG -> Long.valueOf(text);
      case FLOAT -> Float.valueOf(text);
      case DOUBLE -> Double.valueOf(text);
      case DECIMAL -> decimal();
      case DATE -> LocalDate.parse(text);
      case TIMESTAMP, INSTANT -> TimeTools.dateTime(text);
    };
  }

  private BigDecimal decimal() {
    BigDecimal number =
        new BigDecimal(checked(text, text.matches("[+-]?\\d{1,38}(\\.\\d{1,38})?")))
            .setScale(type.scale(), RoundingMode.UNNECESSARY);
    return checked(number, number.precision() <= type.size());
  }

  private <T> T checked(T value, boolean valid) {
    if (!valid) {
      throw new IllegalArgumentException(text);
    }
    return value;
  }
}
