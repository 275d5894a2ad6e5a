package io.penstock.bridge.job.relation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.spec.FileRelation;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The start of a text file, read for what Spark's defaults would get wrong without a word. */
final class TextSample {
  static final int BYTES = 1024 * 1024;

  /** A quote after a backslash, in the middle of a value. */
  private static final Pattern BACKSLASHED_QUOTE = Pattern.compile("\\\\\"[^,;|\\t\\r\\n\"]");

  private final FileRelation relation;
  private final byte[] bytes;
  private final Map<String, String> options;

  TextSample(FileRelation relation, byte[] bytes, Map<String, String> options) {
    this.relation = relation;
    this.bytes = bytes;
    this.options = options;
  }

  /** The options that this file needs. */
  Map<String, String> hints() {
    Map<String, String> hints = new HashMap<>();
    String text = decode(hints);
    if (relation.format() == FileRelation.Format.CSV) {
      String escape =
          options.getOrDefault("escape", BACKSLASHED_QUOTE.matcher(text).find() ? "\\" : "\"");
      hints.put("escape", escape);
      hints.put("unescapedQuoteHandling", "RAISE_ERROR");
      List<String> lines = text.lines().toList();
      if (lines.stream()
          .limit(Math.max(0, lines.size() - 1))
          .anyMatch(
              line ->
                  line.replace("\\\"", escape.equals("\\") ? "" : "\"")
                              .chars()
                              .filter(letter -> letter == '"')
                              .count()
                          % 2
                      == 1)) {
        hints.put("multiLine", "true");
      }
    } else if (relation.format() == FileRelation.Format.JSON
        && text.lines()
            .filter(line -> !line.isBlank())
            .limit(1)
            .noneMatch(line -> line.strip().matches("\\{.*\\}"))) {
      hints.put("multiLine", "true");
    }
    return hints;
  }

  private String decode(Map<String, String> hints) {
    String named = options.getOrDefault("encoding", options.get("charset"));
    boolean utf16 =
        Set.of("fffe", "feff")
            .contains(HexFormat.of().formatHex(bytes, 0, Math.min(2, bytes.length)));
    if (relation.format() != FileRelation.Format.TEXT && (named != null || utf16)) {
      String encoding = requireNonNullElse(named, "UTF-16");
      if (named == null) {
        hints.put("encoding", encoding);
      }
      if (encoding.matches("(?i)utf-?(16|32).*")) {
        // Spark cannot split these into lines by their bytes.
        hints.put("multiLine", "true");
        requireWholeDocuments();
      }
      return new String(bytes, Charset.forName(encoding));
    }
    CharBuffer text = CharBuffer.allocate(bytes.length);
    if (UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes), text, bytes.length < BYTES).isError()
        || text.duplicate().flip().chars().limit(2).anyMatch(letter -> letter == 0)) {
      long line =
          1
              + text.flip()
                  .chars()
                  .takeWhile(letter -> letter != 0)
                  .filter(letter -> letter == '\n')
                  .count();
      throw new PenstockException(
          Code.MALFORMED_FILE,
          "Line "
              + line
              + " of "
              + relation.location()
              + " ("
              + relation.subject()
              + ") is not UTF-8 text. Save it as UTF-8"
              + (relation.format() == FileRelation.Format.TEXT
                  ? "."
                  : ", or set the option encoding, for example to ISO-8859-1."));
    }
    return text.flip().toString().replaceFirst("^\uFEFF", "");
  }

  /** Read as one document, a file of JSON lines would give only its first row. */
  private void requireWholeDocuments() {
    if (relation.format() == FileRelation.Format.JSON && !options.containsKey("multiLine")) {
      throw new PenstockException(
          Code.MALFORMED_FILE,
          relation.location()
              + " ("
              + relation.subject()
              + ") is JSON in UTF-16 or UTF-32. Save it as UTF-8, or set the option multiLine to"
              + " true if it is one array.");
    }
  }
}
