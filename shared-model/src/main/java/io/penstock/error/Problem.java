package io.penstock.error;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Locale;

/** One mistake in a project, or one thing in it that has no effect. */
public record Problem(
    Severity severity, Code code, String message, String file, int line, int column) {

  /** Whether the project can still run. */
  public enum Severity {
    @JsonProperty("error")
    ERROR,
    @JsonProperty("warning")
    WARNING
  }

  @Override
  public String toString() {
    String level = severity.name().toLowerCase(Locale.ROOT);
    return new Position(file, line, column) + ": " + level + " " + code + ": " + message;
  }
}
