package io.penstock.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.penstock.spec.Project;
import io.penstock.spec.Section;
import io.penstock.spec.load.Settings;
import io.penstock.testing.TestProjects;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StepsTest {
  private static final String MIXED =
      """
      connections:
        db: {url: "jdbc:h2:./db"}
      relations:
        lake: {kind: deltaTable, table: lake, schema: &s {kind: inline, fields: {name: id, type: int}}}
        free: {kind: jdbcTable, connection: db, table: free, schema: *s}
        late: {kind: jdbcTable, connection: db, table: late, schema: *s}
        theirs: {kind: jdbcTable, connection: db, table: theirs}
      mappings:
        one: {kind: sql, sql: SELECT 1 AS id}
        from_lake: {kind: relation, relation: {kind: deltaTable, table: LAKE}}
      targets:
        late: {kind: relation, relation: late, mapping: from_lake}
        lake: {kind: relation, relation: lake, mapping: one}
        free: {kind: relation, relation: free}
        theirs: {kind: relation, relation: theirs, mapping: one}
      """;

  @TempDir Path folder;

  private List<String> steps(Phase phase, boolean only) {
    return Steps.of(TestProjects.load(folder, MIXED), phase, only).stream()
        .map(step -> step.phase().word() + " " + step.target() + " " + step.runsOn().word())
        .toList();
  }

  @Test
  void lightStepsGoFirstWhereDependenciesAllow() {
    assertThat(steps(Phase.BUILD, false))
        .containsExactly(
            "create free function",
            "create lake spark",
            "create late spark",
            "build lake spark",
            "build late spark",
            "build theirs spark");
  }

  @Test
  void onlyLeavesOutEarlierPhases() {
    assertThat(steps(Phase.VERIFY, true))
        .containsExactly(
            "verify free function",
            "verify theirs function",
            "verify lake spark",
            "verify late spark");
  }

  @Test
  void destroyRunsAloneAndInReverse() {
    assertThat(steps(Phase.DESTROY, false))
        .containsExactly(
            "destroy theirs function",
            "destroy free function",
            "destroy late function",
            "destroy lake spark");
  }

  @Property(seed = "5", tries = 40)
  void everyTargetIsBuiltAfterThoseThatItNeeds(@ForAll Random random) throws IOException {
    List<String> targets = new ArrayList<>();
    StringBuilder mappings = new StringBuilder("mappings:\n");
    List<int[]> edges = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      int read = random.nextInt(i + 1);
      int after = random.nextInt(i + 1);
      edges.addAll(List.of(new int[] {read, i}, new int[] {after, i}));
      mappings.append(
          "  m%d: {kind: relation, relation: {kind: file, location: '/data/t%d/*.csv'}}\n"
              .formatted(i, read));
      targets.add(
          "  t%d: {kind: relation, mapping: m%d, relation: {kind: file, location: /data/t%d}, after: [%s]}\n"
              .formatted(i, i, i, after < i ? "t" + after : ""));
    }
    Collections.shuffle(targets, random);
    Path file =
        Files.writeString(
            Files.createTempFile("order", ".yml"),
            mappings + "targets:\n" + String.join("", targets));
    Project project =
        TestProjects.loader(file.getParent())
            .load(file, Settings.NONE, Section.TARGETS, List.of())
            .project();
    Files.delete(file);

    List<String> order = Steps.of(project, Phase.BUILD, true).stream().map(Step::target).toList();

    assertThat(order).hasSize(8);
    assertThat(edges)
        .allSatisfy(
            edge ->
                assertThat(order.indexOf("t" + edge[0]))
                    .isLessThanOrEqualTo(order.indexOf("t" + edge[1])));
  }
}
