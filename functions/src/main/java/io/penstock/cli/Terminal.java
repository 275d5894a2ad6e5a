package io.penstock.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.penstock.error.Code;
import io.penstock.run.State;
import io.penstock.spec.Json;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;

/**
 * Standard output for results, and standard error for the rest. On a terminal one line there is
 * rewritten as work goes on; in a pipe everything is a plain line.
 */
final class Terminal {
  private static final String ERASE_LINE = "\r\u001b[K";
  private static final String GREEN = "32";
  private static final String RED = "31";

  private final PrintWriter out;
  private final PrintWriter err;
  private final int liveColumns;
  private final boolean colour;
  private String status = "";

  /** {@code liveColumns} is the width of the terminal on standard error, or 0 if there is none. */
  Terminal(Writer out, Writer err, int liveColumns, boolean colour) {
    this.out = new PrintWriter(out);
    this.err = new PrintWriter(err, true);
    this.liveColumns = liveColumns;
    this.colour = colour;
  }

  /** Java cannot tell which stream is a terminal, so the launcher says. */
  static Terminal ofProcess() {
    return new Terminal(
        writer(FileDescriptor.out),
        writer(FileDescriptor.err),
        Integer.getInteger("penstock.columns", 0),
        Boolean.getBoolean("penstock.colour"));
  }

  private static Writer writer(FileDescriptor stream) {
    return new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8));
  }

  PrintWriter out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  boolean isLive() {
    return liveColumns > 0;
  }

  /** Prints a line of the result. */
  synchronized void result(String line) {
    status("");
    out.println(line);
    out.flush();
  }

  synchronized void json(Object document) {
    result(Json.MAPPER.valueToTree(document).toPrettyString());
  }

  /** Prints a line that is not the result. */
  synchronized void notice(String line) {
    status("");
    err.println(line);
  }

  void error(Code code, String message) {
    notice("error " + code + ": " + message.lines().map(Formats::printable).collect(joining("\n")));
  }

  /** Replaces the live line, if there is one. */
  synchronized void status(String line) {
    if (isLive() && !line.equals(status)) {
      status = line;
      // A line that wrapped could not be erased.
      err.print(ERASE_LINE + line.substring(0, Math.min(line.length(), liveColumns - 1)));
      err.flush();
    }
  }

  /** The text in the colour of a state. */
  String painted(String text, State state) {
    boolean plain = !colour || !state.ended() || state == State.SKIPPED;
    return plain
        ? text
        : "\u001b[" + (state == State.SUCCEEDED ? GREEN : RED) + "m" + text + "\u001b[0m";
  }
}
