package io.penstock.bridge.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.penstock.error.Secrets;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;

/** Blanks passwords in all that the driver prints, Spark's and Hive's logs included. */
final class ScrubbedOutput extends OutputStream {
  private final OutputStream log;
  private final Secrets secrets;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();

  ScrubbedOutput(OutputStream log, Secrets secrets) {
    this.log = log;
    this.secrets = secrets;
  }

  static void install(Secrets secrets) {
    PrintStream scrubbed =
        new PrintStream(
            new ScrubbedOutput(new FileOutputStream(FileDescriptor.err), secrets), true, UTF_8);
    System.setOut(scrubbed);
    System.setErr(scrubbed);
  }

  /** Whole lines only, so that a password is never split between two writes. */
  @Override
  public synchronized void write(int unit) throws IOException {
    line.write(unit);
    if (unit == '\n') {
      log.write(secrets.scrub(line.toString(UTF_8)).getBytes(UTF_8));
      line.reset();
    }
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
    for (int i = offset; i < offset + length; i++) {
      write(bytes[i]);
    }
  }
}
