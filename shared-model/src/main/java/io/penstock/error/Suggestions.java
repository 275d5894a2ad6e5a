package io.penstock.error;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the name that a user probably meant. */
public final class Suggestions {
  private static final int MOST_LISTED = 12;

  private Suggestions() {}

  /** A sentence, with a leading space, that offers the nearest of {@code known} or lists them. */
  public static String forName(String given, Collection<String> known) {
    return nearest(given, known).orElseGet(() -> listed(known));
  }

  /** The offer alone, if one of {@code known} is near. */
  public static Optional<String> nearest(String given, Collection<String> known) {
    int tolerated = Math.max(2, given.length() / 3);
    return known.stream()
        .filter(name -> Math.abs(name.length() - given.length()) <= tolerated)
        .min(Comparator.comparingInt(name -> distance(given, name)))
        .filter(name -> distance(given, name) <= tolerated)
        .map(name -> " Did you mean '" + name + "'?");
  }

  private static String listed(Collection<String> known) {
    if (known.isEmpty()) {
      return " There are none.";
    }
    String first = known.stream().sorted().limit(MOST_LISTED).collect(joining(", "));
    return " Choose from: " + first + (known.size() > MOST_LISTED ? " and others." : ".");
  }

  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replaced = diagonal + (from.regionMatches(true, i - 1, to, j - 1, 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
