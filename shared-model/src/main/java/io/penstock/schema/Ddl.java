package io.penstock.schema;

import java.util.List;

/** The statements that make and remove tables in one kind of store. */
public interface Ddl {
  List<String> create(Table table);

  /**
   * Removes every row, in a way that a transaction can undo and that readers never see half done.
   */
  String deleteAll(TableName table);

  String drop(TableName table);
}
