package io.penstock.bridge.client;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.run.Home;
import io.penstock.run.RunError;
import io.penstock.run.SparkSettings;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Starts drivers. It tells one only who it is: the work, and every secret, comes through the store.
 */
public interface Launcher {
  /** Names the place where drivers run. A site has one driver at a time. */
  String site();

  /** The URL of the Spark master that its drivers use. */
  String master();

  /** Starts a driver, and calls {@code ended} with the likely cause if it sees that process end. */
  void launch(String driverId, SparkSettings settings, Consumer<RunError> ended);

  /** The launcher that the environment asks for. */
  static Launcher configuredIn(Home home, Path jobFolder) {
    String kind = home.setting("PENSTOCK_SPARK_LAUNCHER").orElse("local");
    String master = home.setting("PENSTOCK_SPARK_MASTER").orElse("local[*]");
    if (!kind.equals("local") || !master.matches("local(\\[(\\*|[1-9]\\d*)(,\\s*\\d+)?])?")) {
      throw new PenstockException(
          Code.NOT_SUPPORTED,
          "Spark runs only on this machine. Set PENSTOCK_SPARK_LAUNCHER to local and"
              + " PENSTOCK_SPARK_MASTER to local[*] or local[N], or unset both.");
    }
    return new LocalLauncher(home, jobFolder, master);
  }
}
