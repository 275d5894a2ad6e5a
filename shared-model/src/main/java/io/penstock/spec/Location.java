package io.penstock.spec;

import java.nio.file.Path;
import java.util.regex.Pattern;

/** An absolute path, or a URI that Hadoop knows. For reading it may hold wildcards. */
public record Location(String path) {
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

  /** A relative path starts at {@code basedir}. */
  public static Location resolve(String text, Path basedir) {
    if (text.isBlank()) {
      throw new IllegalArgumentException("The location is empty. Name a file or a folder.");
    }
    String local = text.replaceFirst("^file:(//(?=/))?", "");
    return new Location(
        SCHEME.matcher(local).matches()
            ? text.replaceFirst("(?<=[^/])/+$", "")
            : basedir.resolve(local).normalize().toString());
  }

  /** Whether Hadoop would read the path as a pattern. */
  public static boolean isPattern(String path) {
    return path.chars().anyMatch(letter -> "*?[{".indexOf(letter) >= 0);
  }

  @Override
  public String toString() {
    return path;
  }
}
