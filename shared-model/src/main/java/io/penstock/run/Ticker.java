package io.penstock.run;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** Repeats a chore on a thread of its own. A failure is logged, and the next tick tries again. */
public final class Ticker implements AutoCloseable {
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread;

  public Ticker(String name, Duration interval, Runnable chore) {
    thread = new Thread(() -> repeat(interval, chore), name);
    thread.setDaemon(true);
    thread.start();
  }

  private void repeat(Duration interval, Runnable chore) {
    try {
      while (!closed.await(interval.toMillis(), TimeUnit.MILLISECONDS)) {
        try {
          chore.run();
        } catch (RuntimeException e) {
          LoggerFactory.getLogger(Ticker.class)
              .warn("{} failed: {}", Thread.currentThread().getName(), e.getMessage());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns once the chore will not run again. */
  @Override
  public void close() {
    closed.countDown();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
