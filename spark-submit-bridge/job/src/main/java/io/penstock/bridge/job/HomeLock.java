package io.penstock.bridge.job;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.jdbc.Pause;
import io.penstock.run.Home;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;

/**
 * Keeps a home to one driver, whatever store each uses, because the embedded metastore admits one
 * process.
 */
final class HomeLock {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final Path wanted;
  private final FileLock lock;

  /**
   * Waits for the home's last driver to end. The lock ends with this process, as the metastore's
   * own does.
   */
  HomeLock(Home home) throws IOException {
    wanted = home.folder().resolve("driver.wanted");
    FileChannel file =
        FileChannel.open(
            home.folder().resolve("driver.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    try {
      FileLock taken;
      while ((taken = file.tryLock()) == null) {
        if (System.nanoTime() - deadline > 0) {
          throw new PenstockException(
              Code.DRIVER_START_FAILED,
              "Another driver still uses the home "
                  + home.folder()
                  + ". Wait for its run, or end the process named in driver.pid there.");
        }
        Files.writeString(wanted, "");
        Pause.millis(50);
      }
      lock = taken;
    } finally {
      Files.deleteIfExists(wanted);
    }
    Files.writeString(home.folder().resolve("driver.pid"), ProcessHandle.current().pid() + "\n");
  }

  /** Whether this driver should make way for another. */
  boolean isWanted() {
    return !lock.isValid() || Files.exists(wanted);
  }
}
