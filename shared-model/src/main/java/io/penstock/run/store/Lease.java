package io.penstock.run.store;

import io.penstock.run.Ticker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Duration;

/**
 * A worker's sign of life. While it is open, a heartbeat keeps the worker's runs from being given
 * up.
 */
public final class Lease implements AutoCloseable {
  private final String worker;
  private final Workers workers;
  private final Presence.Mark mark;
  private final Ticker heartbeat;
  private volatile boolean lost;

  Lease(String worker, Workers workers, Presence.Mark mark, Duration interval) {
    this.worker = worker;
    this.workers = workers;
    this.mark = mark;
    heartbeat = new Ticker("penstock-heartbeat", interval, () -> lost = !workers.renew(worker));
  }

  public String worker() {
    return worker;
  }

  /** Whether others have declared this worker dead, or its home was deleted. */
  public boolean isLost() {
    return lost || !Files.exists(mark.file());
  }

  @Override
  public void close() {
    heartbeat.close();
    try (FileChannel unused = mark.lock()) {
      workers.remove(worker);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
