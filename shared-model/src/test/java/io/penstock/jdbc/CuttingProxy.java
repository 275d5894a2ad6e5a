package io.penstock.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.penstock.testing.TestPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;

/** A loopback relay to the test's PostgreSQL that cuts one connection at a COMMIT. */
final class CuttingProxy implements AutoCloseable {
  /** Where the cut falls. */
  enum Cut {
    NEVER,
    BEFORE_COMMIT,
    AFTER_COMMIT
  }

  private final ServerSocket listener = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
  private final AtomicReference<Cut> next = new AtomicReference<>(Cut.NEVER);

  CuttingProxy() throws IOException {
    background(
        () -> {
          while (true) {
            relay(
                listener.accept(),
                new Socket(InetAddress.getLoopbackAddress(), TestPostgres.port()));
          }
        });
  }

  /** The URL of the same database, through this relay. Every statement then travels as text. */
  String in(String url) {
    return url.replace(":" + TestPostgres.port(), ":" + listener.getLocalPort())
        + "&sslmode=disable&preferQueryMode=simple";
  }

  void cutNext(Cut cut) {
    next.set(cut);
  }

  private void relay(Socket client, Socket server) {
    background(
        () -> {
          try (client) {
            return server.getInputStream().transferTo(client.getOutputStream());
          }
        });
    background(
        () -> {
          try (server) {
            byte[] chunk = new byte[65_536];
            for (int length; (length = client.getInputStream().read(chunk)) > 0; ) {
              Cut cut =
                  new String(chunk, 0, length, UTF_8).contains("COMMIT")
                      ? next.getAndSet(Cut.NEVER)
                      : Cut.NEVER;
              if (cut != Cut.NEVER) {
                client.close();
              }
              if (cut != Cut.BEFORE_COMMIT) {
                server.getOutputStream().write(chunk, 0, length);
              }
            }
            return 0;
          }
        });
  }

  /** The work ends when one of its sockets closes. */
  private static void background(Callable<?> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
