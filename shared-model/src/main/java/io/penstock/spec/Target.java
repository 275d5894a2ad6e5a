package io.penstock.spec;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a job builds. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes(@JsonSubTypes.Type(value = RelationTarget.class, name = "relation"))
public sealed interface Target extends Definition permits RelationTarget {
  /** The relation that it manages. */
  String relation();

  /** The mapping that fills the relation, if one does. */
  @Nullable String mapping();

  List<String> before();

  List<String> after();
}
