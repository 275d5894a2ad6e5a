package io.penstock.error;

import org.jspecify.annotations.Nullable;

/** A failure whose message is fit to show: what went wrong, where, and what to do. */
public class PenstockException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Code code;

  public PenstockException(Code code, String message) {
    this(code, message, null);
  }

  public PenstockException(Code code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  /** The explained failure inside {@code thrown}, or an {@code INTERNAL} one around it. */
  public static PenstockException from(Throwable thrown) {
    if (Causes.find(thrown, OutOfMemoryError.class).isPresent()) {
      return new PenstockException(
          Code.OUT_OF_MEMORY,
          "Java ran out of memory. Give Spark more with --conf spark.driver.memory=4g.",
          thrown);
    }
    return Causes.find(thrown, PenstockException.class)
        .orElseGet(
            () ->
                new PenstockException(
                    Code.INTERNAL,
                    "Unexpected failure: "
                        + Causes.firstLine(Causes.root(thrown).toString())
                        + ". Add --verbose to see the stack trace.",
                    thrown));
  }

  public Code code() {
    return code;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
