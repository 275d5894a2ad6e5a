package io.penstock.spec.template;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.error.Position;
import org.jspecify.annotations.Nullable;

/** A template that cannot be evaluated. The message is a sentence for the user. */
public final class TemplateException extends PenstockException {
  private static final long serialVersionUID = 1L;

  private final @Nullable Position at;

  public TemplateException(Code code, String message) {
    this(code, message, null);
  }

  /** A failure in a variable's own definition, which stands at {@code at}. */
  public TemplateException(Code code, String message, @Nullable Position at) {
    super(code, message);
    this.at = at;
  }

  boolean isInDefinition() {
    return at != null;
  }

  /** Where the mistake is, given that the failed template stands at {@code use}. */
  public Position position(Position use) {
    return at == null ? use : at;
  }
}
