package io.penstock.spec;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Splits Spark SQL into words, names and signs, leaving out comments and what string literals hold.
 */
final class SqlTokens {
  private SqlTokens() {}

  /** What a token is. */
  enum Kind {
    WORD,
    QUOTED_NAME,
    OTHER
  }

  /** A token. A quoted name has lost its back-ticks. */
  record Token(Kind kind, String text) {
    static final Token NONE = new Token(Kind.OTHER, "");

    boolean is(String keywordOrSign) {
      return kind != Kind.QUOTED_NAME && text.equalsIgnoreCase(keywordOrSign);
    }

    boolean isAny(Set<String> lowerCaseKeywords) {
      return kind != Kind.QUOTED_NAME && lowerCaseKeywords.contains(text.toLowerCase(Locale.ROOT));
    }

    boolean isName() {
      return kind != Kind.OTHER;
    }
  }

  static List<Token> of(String sql) {
    List<Token> tokens = new ArrayList<>();
    int at = 0;
    while (at < sql.length()) {
      char first = sql.charAt(at);
      int end = at + 1;
      if (sql.startsWith("--", at)) {
        end = sql.indexOf('\n', at) < 0 ? sql.length() : sql.indexOf('\n', at);
      } else if (sql.startsWith("/*", at)) {
        end = endOfComment(sql, at);
      } else if (first == '\'' || first == '"') {
        boolean raw =
            !tokens.isEmpty()
                && tokens.get(tokens.size() - 1).is("r")
                && isWordPart(sql.charAt(at - 1));
        end = endOfQuoted(sql, at, !raw);
        tokens.add(new Token(Kind.OTHER, "'"));
      } else if (first == '`') {
        end = endOfQuoted(sql, at, false);
        tokens.add(
            new Token(
                Kind.QUOTED_NAME,
                sql.substring(at + 1, Math.max(at + 1, end - 1)).replace("``", "`")));
      } else if (isWordPart(first)) {
        while (end < sql.length() && isWordPart(sql.charAt(end))) {
          end++;
        }
        tokens.add(new Token(Kind.WORD, sql.substring(at, end)));
      } else if (!Character.isWhitespace(first) && !Character.isSpaceChar(first)) {
        tokens.add(new Token(Kind.OTHER, String.valueOf(first)));
      }
      at = end;
    }
    return tokens;
  }

  private static boolean isWordPart(char letter) {
    return letter == '_' || Character.isLetterOrDigit(letter);
  }

  /** Bracketed comments nest. */
  private static int endOfComment(String sql, int start) {
    int depth = 0;
    int at = start;
    do {
      int step = sql.startsWith("/*", at) ? 1 : sql.startsWith("*/", at) ? -1 : 0;
      depth += step;
      at += step == 0 ? 1 : 2;
    } while (depth > 0 && at < sql.length());
    return at;
  }

  private static int endOfQuoted(String sql, int start, boolean backslashEscapes) {
    char quote = sql.charAt(start);
    int at = start + 1;
    while (at < sql.length()) {
      char letter = sql.charAt(at);
      boolean doubled = letter == quote && at + 1 < sql.length() && sql.charAt(at + 1) == quote;
      if (letter == quote && !doubled) {
        return at + 1;
      }
      at += doubled || (backslashEscapes && letter == '\\') ? 2 : 1;
    }
    return sql.length();
  }
}
