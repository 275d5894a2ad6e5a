package io.penstock.error;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks inside the exceptions that drivers and Spark wrap around the real cause. */
public final class Causes {
  /** A chain may be circular. */
  private static final int MAX_DEPTH = 50;

  private Causes() {}

  /** The exception and its causes, outermost first. */
  public static List<Throwable> chain(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable link = thrown;
        link != null && chain.size() < MAX_DEPTH;
        link = link.getCause()) {
      chain.add(link);
    }
    return chain;
  }

  public static <T> Optional<T> find(Throwable thrown, Class<T> type) {
    return chain(thrown).stream().filter(type::isInstance).map(type::cast).findFirst();
  }

  public static Throwable root(Throwable thrown) {
    List<Throwable> chain = chain(thrown);
    return chain.get(chain.size() - 1);
  }

  /** The first line of a message, without its full stop, ready to go into a sentence. */
  public static String firstLine(@Nullable String message) {
    return requireNonNullElse(message, "")
        .strip()
        .lines()
        .findFirst()
        .orElse("no reason given")
        .replaceFirst("[.;:\\s]+$", "");
  }

  public static String stackTrace(Throwable thrown) {
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    return trace.toString();
  }
}
