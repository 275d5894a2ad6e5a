package io.penstock.jdbc;

import java.math.BigDecimal;

/**
 * Rows on their way into a database, read in place so that a bulk load makes no object for a value.
 * Columns count from 0, and are read only by the method for their type.
 */
public interface RowSource {
  /** Moves to the next row, or returns false after the last. */
  boolean next();

  boolean isNull(int column);

  boolean getBoolean(int column);

  /** Any integer; a date as days since 1970; a time stamp as microseconds since 1970. */
  long getLong(int column);

  float getFloat(int column);

  double getDouble(int column);

  BigDecimal getDecimal(int column);

  /** Binary data, or text in UTF-8. */
  byte[] getBytes(int column);
}
