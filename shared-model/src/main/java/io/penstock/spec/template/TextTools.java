package io.penstock.spec.template;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;

/**
 * The tools for text and numbers. Their classes are public because Velocity calls them by
 * reflection.
 */
public final class TextTools {
  private TextTools() {}

  static Map<String, Object> all() {
    return Map.of(
        "String", new StringTool(),
        "URL", new UrlTool(),
        "Integer", new Parser(Long::valueOf),
        "Float", new Parser(Double::valueOf),
        "Boolean", new Parser(Boolean::valueOf));
  }

  /** {@code $System}. */
  public static final class SystemTool implements Sandbox.Tool {
    private final Map<String, String> environment;

    SystemTool(Map<String, String> environment) {
      this.environment = environment;
    }

    public String getenv(String name) {
      return getenv(name, "");
    }

    public String getenv(String name, String fallback) {
      return environment.getOrDefault(name, fallback);
    }
  }

  /** {@code $String}. */
  public static final class StringTool implements Sandbox.Tool {
    public String concat(Object... parts) {
      return Arrays.stream(parts).map(String::valueOf).collect(joining());
    }

    public String urlEncode(String text) {
      return new UrlTool().encode(text);
    }
  }

  /** {@code $URL}. */
  public static final class UrlTool implements Sandbox.Tool {
    public String encode(String text) {
      return URLEncoder.encode(Escapes.restore(text), UTF_8);
    }

    public String decode(String text) {
      return URLDecoder.decode(text, UTF_8);
    }
  }

  /** A tool that makes a value of its text. */
  public static class Parser implements Sandbox.Tool {
    private final Function<String, Object> parser;

    Parser(Function<String, Object> parser) {
      this.parser = parser;
    }

    public Object parse(Object text) {
      return parser.apply(text.toString());
    }

    public Object valueOf(Object text) {
      return parse(text);
    }
  }
}
