package io.penstock.jdbc;

import java.nio.file.Path;

class H2DialectTest extends DialectContract {
  @Override
  String newDatabase(Path folder) {
    // In memory, because opening a file for each connection would take most of the tests' time.
    return "jdbc:h2:mem:" + folder.getFileName() + ";DB_CLOSE_DELAY=-1";
  }
}
