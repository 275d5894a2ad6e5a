package io.penstock.spec.template;

import io.penstock.error.Code;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Hides from Velocity the signs that are plain text in a project: {@code \$}, a {@code $} that
 * starts no name, and a {@code #} that starts no directive, so that {@code ##temp} is no comment.
 * They pass through as two code points that Unicode reserves for such use.
 */
final class Escapes {
  private static final char DOLLAR = 0xFDD0;
  private static final char HASH = 0xFDD1;

  private static final String OPENING = "\\{?(?:if|foreach|set)\\}?\\s*\\(";
  private static final String CLOSING =
      "\\{?elseif\\}?\\s*\\(|(?:else|end|break)\\b|\\{(?:else|end|break)\\}";
  private static final Pattern DIRECTIVE = Pattern.compile("(?<!#)#" + OPENING);
  private static final Pattern FORBIDDEN =
      Pattern.compile("#\\{?(include|parse|evaluate|macro|define)\\}?\\s*\\(");
  private static final Pattern EXPRESSION =
      Pattern.compile(
          String.join(
              "|", "\\\\\\$", "\\$!?\\{?[a-zA-Z_]", DIRECTIVE.pattern(), FORBIDDEN.pattern()));
  private static final Pattern PLAIN_DOLLAR = Pattern.compile("\\\\\\$|\\$(?!!?\\{?[a-zA-Z_])");
  private static final Pattern PLAIN_HASH =
      Pattern.compile("(?<=#)#|#(?!" + OPENING + "|" + CLOSING + ")");

  private Escapes() {}

  static boolean hasExpression(String text) {
    return (text.indexOf('$') >= 0 || text.indexOf('#') >= 0) && EXPRESSION.matcher(text).find();
  }

  static String hide(String template) {
    Matcher forbidden = FORBIDDEN.matcher(template);
    if (forbidden.find()) {
      throw new TemplateException(
          Code.INVALID_EXPRESSION,
          "#"
              + forbidden.group(1)
              + " is not allowed in a project. Use a variable, or the 'file' field.");
    }
    String dollars = PLAIN_DOLLAR.matcher(template).replaceAll(String.valueOf(DOLLAR));
    // Where no block begins, #end and #else end none.
    return DIRECTIVE.matcher(dollars).find()
        ? PLAIN_HASH.matcher(dollars).replaceAll(String.valueOf(HASH))
        : dollars.replace('#', HASH);
  }

  static String restore(String text) {
    return text.replace(DOLLAR, '$').replace(HASH, '#');
  }
}
