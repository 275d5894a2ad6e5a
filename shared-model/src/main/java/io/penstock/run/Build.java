package io.penstock.run;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** Which build of Penstock this is. A driver serves only runs of its own. */
public final class Build {
  private static final Properties FACTS = read();

  private Build() {}

  public static String version() {
    return FACTS.getProperty("version", "");
  }

  public static String id() {
    return version() + "+" + FACTS.getProperty("id");
  }

  private static Properties read() {
    try (InputStream in = Build.class.getResourceAsStream("build.properties")) {
      Properties facts = new Properties();
      facts.load(in);
      return facts;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
