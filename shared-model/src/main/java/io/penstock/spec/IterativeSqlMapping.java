package io.penstock.spec;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.penstock.error.Code;
import io.penstock.error.Position;
import io.penstock.error.Problems;
import java.util.List;
import java.util.stream.Stream;

/**
 * A query that reads its own last result as {@code __this__}, repeated until that stops changing.
 * The first evaluation reads {@code input} there, and does not count against {@code maxIterations}.
 */
public record IterativeSqlMapping(
    String name,
    Position at,
    @Flat Output output,
    @Names(Section.MAPPINGS) String input,
    @Flat Query query,
    @JsonProperty(defaultValue = "99") int maxIterations)
    implements Mapping {
  public static final String THIS = "__this__";

  /** The mappings that every round reads. */
  public List<String> invariants() {
    return SqlTables.readBy(query.text()).stream()
        .filter(table -> !table.equalsIgnoreCase(THIS))
        .toList();
  }

  @Override
  public List<String> inputs() {
    return Stream.concat(Stream.of(input), invariants().stream()).distinct().toList();
  }

  @Override
  public void check(Problems problems) {
    query.check(this, problems);
    if (maxIterations < 1) {
      problems.error(
          Code.INVALID_VALUE, at, "maxIterations of " + subject() + " must be at least 1.");
    }
  }
}
