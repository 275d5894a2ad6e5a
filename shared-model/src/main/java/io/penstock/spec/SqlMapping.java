package io.penstock.spec;

import io.penstock.error.Position;
import io.penstock.error.Problems;
import java.util.List;

/** A query whose tables are other mappings. */
public record SqlMapping(String name, Position at, @Flat Output output, @Flat Query query)
    implements Mapping {
  @Override
  public List<String> inputs() {
    return SqlTables.readBy(query.text());
  }

  @Override
  public void check(Problems problems) {
    query.check(this, problems);
  }
}
