package io.penstock.bridge.client;

import io.penstock.testing.Architecture;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  @Test
  void usesOnlyTheSharedModelAndSparksLauncher() {
    Architecture.usesOnly(
        Architecture.moduleOf(Bridge.class),
        "io.penstock.bridge.client..",
        "org.apache.spark.launcher..");
  }
}
