package io.penstock.jdbc;

import java.io.Serializable;
import java.util.Map;

/** All that a connection needs. It travels to Spark's executors, and never into text. */
public record Endpoint(String url, Map<String, String> properties) implements Serializable {
  public Endpoint {
    properties = Map.copyOf(properties);
  }

  /**
   * Whether the URL has {@code user:password@} before its host, which no JDBC driver here reads.
   */
  public boolean hasUserInfo() {
    return url.matches("(?s)[\\w:]+://([^/?;]*|[^/?;:\\[]*:(?!\\d+[/,?;]).*)@.*");
  }

  /** The URL without credentials or options: enough to tell a user which database is meant. */
  public String address() {
    return (hasUserInfo() ? url.replaceFirst("(?s)//.*@", "//") : url)
        .replaceFirst("(?s)[?;].*", "");
  }

  @Override
  public String toString() {
    return address();
  }
}
