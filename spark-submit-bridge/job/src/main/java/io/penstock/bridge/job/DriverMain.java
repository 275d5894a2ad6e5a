package io.penstock.bridge.job;

import io.penstock.error.Causes;
import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.error.Secrets;
import io.penstock.jdbc.Pause;
import io.penstock.run.Build;
import io.penstock.run.Home;
import io.penstock.run.RunError;
import io.penstock.run.Seal;
import io.penstock.run.store.Lease;
import io.penstock.run.store.RunStore;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/**
 * The driver's process. Its arguments are its id, site and profile; the store and key are in its
 * environment.
 */
public final class DriverMain {
  private static final Duration PREDECESSOR_PATIENCE = Duration.ofMinutes(1);

  private DriverMain() {}

  public static void main(String[] arguments) {
    Home home = new Home(System.getenv());
    Secrets secrets = new Secrets().learn(Map.of("url", home.storeUrl()));
    ScrubbedOutput.install(secrets);
    RunStore store = RunStore.open(home);
    Lease lease = store.workers().hold(arguments[0]);
    int status = 0;
    FileLock homeLock = null;
    try {
      homeLock = lockHome(home);
      System.err.println(
          "Driver "
              + ProcessHandle.current().pid()
              + " of build "
              + Build.id()
              + " started at "
              + Instant.now()
              + ".");
      SparkHost spark = new SparkHost(home);
      Assignments assignments =
          new Assignments(store, new Seal(home.key()), spark, secrets, lease.worker());
      new Driver(store, lease, arguments[1], arguments[2], assignments).serve();
      spark.stop();
      lease.close();

    } catch (IOException | RuntimeException | Error e) {
      status = 1;
      System.err.print(Causes.stackTrace(e));
      store.workers().remove(lease.worker(), RunError.of(e, secrets));
    } finally {
      // Not exit: Spark's and Hive's threads and hooks must not keep a finished driver alive.
      Runtime.getRuntime().halt(status);
      // The lock ends only with the process, as the metastore's own does.
      Reference.reachabilityFence(homeLock);
    }
  }

  /** The embedded metastore admits one process, so a driver waits for the one before it to end. */
  private static FileLock lockHome(Home home) throws IOException {
    FileChannel file =
        FileChannel.open(
            home.folder().resolve("driver.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    long deadline = System.nanoTime() + PREDECESSOR_PATIENCE.toNanos();
    while (System.nanoTime() - deadline < 0) {
      FileLock lock = file.tryLock();
      if (lock != null) {
        Files.writeString(
            home.folder().resolve("driver.pid"), ProcessHandle.current().pid() + "\n");
        return lock;
      }
      Pause.millis(50);
    }
    throw new PenstockException(
        Code.DRIVER_START_FAILED,
        "Another driver still uses the home "
            + home.folder()
            + ". End the process named in its driver.pid.");
  }
}
