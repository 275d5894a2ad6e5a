package io.penstock.plan;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Where a step runs. */
public enum RunsOn {
  FUNCTION,
  SPARK;

  @JsonValue
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
