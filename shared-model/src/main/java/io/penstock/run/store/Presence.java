package io.penstock.run.store;

import io.penstock.run.Home;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A locked file for each worker that uses this home. The system frees the lock the moment a process
 * dies, so its neighbours need not wait for its lease to lapse.
 */
final class Presence {
  private static final String FOLDER = "workers";

  /** Closing any channel to a file frees this process's lock on it, so its own are never probed. */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  private final Home home;

  /** What this home knows of a worker. Of one that uses another home it knows nothing. */
  enum Sign {
    ALIVE,
    ENDED,
    UNKNOWN
  }

  /** A worker's locked file. */
  record Mark(Path file, FileChannel lock) {}

  Presence(Home home) {
    this.home = home;
  }

  Mark announce(String worker) {
    OWN.add(worker);
    // Locked before it has its name, so that it is never seen unlocked while the worker lives.
    Path fresh = home.make(FOLDER).resolve(worker + ".new");
    try {
      FileChannel channel =
          FileChannel.open(fresh, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      channel.lock();
      return new Mark(Files.move(fresh, file(worker), StandardCopyOption.ATOMIC_MOVE), channel);
    } catch (IOException e) {
      throw home.unusable(e);
    }
  }

  Sign of(String worker) {
    if (OWN.contains(worker)) {
      return Sign.ALIVE;
    }
    try (FileChannel channel = FileChannel.open(file(worker), StandardOpenOption.WRITE)) {
      return channel.tryLock() == null ? Sign.ALIVE : Sign.ENDED;
    } catch (IOException | OverlappingFileLockException e) {
      return Sign.UNKNOWN;
    }
  }

  void forget(String worker) {
    OWN.remove(worker);
    try {
      Files.deleteIfExists(file(worker));
    } catch (IOException e) {
      throw home.unusable(e);
    }
  }

  private Path file(String worker) {
    return home.folder().resolve(FOLDER).resolve(worker);
  }
}
