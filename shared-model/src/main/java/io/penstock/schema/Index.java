package io.penstock.schema;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;

/** A secondary index. Only SQL Server knows {@code clustered}. */
public record Index(
    String name,
    List<String> columns,
    @JsonProperty(defaultValue = "false") boolean unique,
    @JsonProperty(defaultValue = "false") boolean clustered) {
  public Index {
    columns = List.copyOf(columns);
  }
}
