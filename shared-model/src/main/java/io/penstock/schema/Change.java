package io.penstock.schema;

import java.util.List;

/** One difference between the table that a project declares and the one that exists. */
public sealed interface Change {
  /** The stable name of this kind of change. */
  String kind();

  /** The column or index that it concerns. */
  String object();

  /** The difference, in a user's words. */
  String difference();

  /** The table lacks a column. */
  record AddColumn(Field column) implements Change {
    @Override
    public String kind() {
      return "ADD_COLUMN";
    }

    @Override
    public String object() {
      return column.name();
    }

    @Override
    public String difference() {
      return "column '" + object() + "' is missing";
    }
  }

  /** A column cannot hold every value of its declared type. */
  record RetypeColumn(Field from, Field to) implements Change {
    @Override
    public String kind() {
      return "RETYPE_COLUMN";
    }

    @Override
    public String object() {
      return to.name();
    }

    @Override
    public String difference() {
      return "column '" + object() + "' is " + from.type() + ", not " + to.type();
    }
  }

  /** A column refuses the NULLs that the project allows. */
  record AllowNull(Field column) implements Change {
    @Override
    public String kind() {
      return "ALLOW_NULL";
    }

    @Override
    public String object() {
      return column.name();
    }

    @Override
    public String difference() {
      return "column '" + object() + "' does not allow NULL";
    }
  }

  /** The primary key has other columns. */
  record ChangePrimaryKey(List<String> from, List<String> to) implements Change {
    @Override
    public String kind() {
      return "CHANGE_PRIMARY_KEY";
    }

    @Override
    public String object() {
      return String.join(", ", to.isEmpty() ? from : to);
    }

    @Override
    public String difference() {
      return "the primary key is " + from + ", not " + to;
    }
  }

  /** No index has these columns and this uniqueness. */
  record AddIndex(Index index) implements Change {
    @Override
    public String kind() {
      return "ADD_INDEX";
    }

    @Override
    public String object() {
      return index.name();
    }

    @Override
    public String difference() {
      return "index '" + object() + "' is missing";
    }
  }
}
