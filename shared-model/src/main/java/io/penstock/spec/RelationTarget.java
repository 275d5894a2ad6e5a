package io.penstock.spec;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.penstock.error.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Creates a relation and, given a mapping, fills it. */
public record RelationTarget(
    String name,
    Position at,
    @Names(Section.RELATIONS) String relation,
    @Names(Section.MAPPINGS) @Nullable String mapping,
    @JsonProperty(defaultValue = "overwrite") Mode mode,
    @Names(Section.TARGETS) List<String> before,
    @Names(Section.TARGETS) List<String> after)
    implements Target {

  /** What becomes of the rows that the relation already has. */
  public enum Mode {
    OVERWRITE
  }
}
