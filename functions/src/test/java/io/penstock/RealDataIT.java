package io.penstock;

import static org.assertj.core.api.Assertions.assertThat;

import io.penstock.testing.TestPostgres;
import io.penstock.testing.TestSql;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two projects on public data, whose answers were computed without Spark. The data is not in this
 * repository.
 */
@EnabledIfSystemProperty(named = "penstock.realProjects", matches = ".+")
class RealDataIT {
  @TempDir static Path folder;

  private static String url;
  private static Installation installation;

  @BeforeAll
  static void install() {
    url = TestPostgres.newDatabase();
    // A zone that skipped an hour in which a flight left.
    installation = new Installation(folder).with("DB_URL", url).with("TZ", "America/New_York");
  }

  @AfterAll
  static void stop() {
    installation.penstock("stop").succeeds();
  }

  private static Path project(String name) {
    return Path.of(System.getProperty("penstock.realProjects"), name);
  }

  @Test
  void wordnet() {
    installation.penstock("run", project("wordnet")).succeeds();

    assertThat(
            TestSql.rows(
                url,
                "SELECT count(*), count(*) FILTER (WHERE tree_id = 1740), max(depth), sum(depth)"
                    + " FROM taxonomy"))
        .containsExactly("82115|82115|19|691100");
    Stream<String> lake =
        installation
            .penstock(
                "show",
                project("wordnet"),
                "--relation",
                "taxonomy_lake",
                "--format",
                "csv",
                "--limit",
                0)
            .succeeds()
            .out()
            .lines()
            .skip(1);
    assertThat(lake.sorted().toList())
        .isEqualTo(
            TestSql.rows(url, "SELECT concat_ws(',', id, tree_id, depth) FROM taxonomy").stream()
                .sorted()
                .toList());
  }

  @Test
  void flights() {
    installation.penstock("run", project("flights")).succeeds();

    assertThat(
            TestSql.rows(
                url,
                "SELECT count(*), sum(delay), sum(distance), count(*) FILTER (WHERE"
                    + " date_trunc('hour', date) = '2001-04-01 02:00') FROM flights"))
        .containsExactly("3000000|20003603|2194861208|1");
    assertThat(TestSql.rows(url, "SELECT count(*) FROM routes")).containsExactly("3399");
    assertThat(
            TestSql.rows(
                url,
                "SELECT flights, total_delay FROM routes WHERE origin = 'LAX' AND destination ="
                    + " 'LAS'"))
        .containsExactly("8323|80541");
  }
}
