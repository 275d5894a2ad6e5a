package io.penstock.run.store;

import java.nio.file.Path;

class SqliteStoreTest extends RunStoreContract {
  @Override
  String newStore(Path folder) {
    return "jdbc:sqlite:" + folder.resolve("runs.db");
  }
}
