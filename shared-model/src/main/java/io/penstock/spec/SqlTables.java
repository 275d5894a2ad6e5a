package io.penstock.spec;

import io.penstock.spec.SqlTokens.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tables that a Spark SQL query reads. A function has no Spark to ask, and needs them to
 * check names and to order targets. A test holds this class against Spark's own parser.
 */
public final class SqlTables {
  private static final Set<String> QUERY_STARTS =
      Set.of("select", "with", "values", "table", "from", "(");
  private static final Set<String> FUNCTIONS_WITH_FROM =
      Set.of("extract", "trim", "substring", "substr", "overlay");
  private static final Set<String> ENDS_OF_FROM =
      Set.of(
          "where",
          "having",
          "window",
          "limit",
          "union",
          "intersect",
          "except",
          "minus",
          "select",
          "by");

  private final List<Token> tokens;
  private final List<String> tables = new ArrayList<>();
  private final Deque<Level> levels = new ArrayDeque<>();

  /** The state within one pair of parentheses. */
  private static final class Level {
    /** The names that WITH has defined here so far. */
    final Set<String> defined = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    boolean functionArguments;
    boolean inFrom;
    boolean inRows;
    boolean tableNext;
    boolean inWith;
    boolean recursive;

    /** The name whose definition is being read. It hides a mapping only after that. */
    @Nullable String defining;
  }

  private SqlTables(String sql) {
    tokens = SqlTokens.of(sql);
    levels.push(new Level());
  }

  /** The names, once each and in order, without those that the query defines itself. */
  public static List<String> readBy(String sql) {
    SqlTables scan = new SqlTables(sql);
    for (int i = 0; i < scan.tokens.size(); i++) {
      scan.accept(i);
    }
    return scan.tables.stream().distinct().toList();
  }

  static boolean isQuery(String sql) {
    return SqlTokens.of(sql).stream().limit(1).anyMatch(token -> token.isAny(QUERY_STARTS));
  }

  private Token token(int index) {
    return index >= 0 && index < tokens.size() ? tokens.get(index) : Token.NONE;
  }

  private void accept(int i) {
    Token token = token(i);
    Level level = levels.element();
    if (token.is("(")) {
      open(i, level);
    } else if (token.is(")")) {
      close(i);
    } else if (token(i - 1).is(".") || token(i - 1).is(":")) {
      // A column, a struct's field or a parameter may be spelled like any keyword.
      level.tableNext = false;
    } else if (level.inWith) {
      define(i, level);
    } else if (level.tableNext && !token.isAny(QUERY_STARTS)) {
      table(i, level);
    } else {
      keyword(i, level);
    }
  }

  private void open(int i, Level outer) {
    Level inner = new Level();
    inner.functionArguments = token(i - 1).isAny(FUNCTIONS_WITH_FROM);
    // Parentheses in a table's place hold a query or a join.
    inner.tableNext = outer.tableNext;
    inner.inFrom = outer.tableNext;
    outer.tableNext = false;
    levels.push(inner);
  }

  private void close(int i) {
    if (levels.size() > 1) {
      levels.pop();
    }
    Level level = levels.element();
    boolean afterColumnNames = token(i + 1).is("as") || token(i + 1).is("max");
    if (level.inWith && level.defining != null && !afterColumnNames) {
      level.defined.add(level.defining);
      level.defining = null;
      level.inWith = token(i + 1).is(",");
    }
  }

  private void define(int i, Level level) {
    if (token(i).is("recursive") && token(i - 1).is("with")) {
      level.recursive = true;
    } else if (level.defining == null && token(i).isName()) {
      level.defining = token(i).text();
      if (level.recursive) {
        level.defined.add(level.defining);
      }
    }
  }

  private void table(int i, Level level) {
    if (token(i).is("lateral")) {
      return;
    }
    level.tableNext = false;
    StringBuilder name = new StringBuilder(token(i).text());
    int last = i;
    for (; token(last + 1).is("."); last += 2) {
      name.append('.').append(token(last + 2).text());
    }
    boolean function = token(last + 1).is("(");
    if (token(i).isName()
        && !function
        && levels.stream().noneMatch(scope -> scope.defined.contains(name.toString()))) {
      tables.add(name.toString());
    }
  }

  private void keyword(int i, Level level) {
    Token token = token(i);
    Token before = token(i - 1);
    boolean startsQuery =
        i == 0
            || before.is("(")
            || before.is(")")
            || before.isAny(Set.of("union", "all", "distinct", "except", "intersect", "minus"));
    boolean inTablePlace = level.tableNext;
    level.tableNext = false;
    level.inRows &= !token.is("as") && !(token.isName() && before.is(")"));
    if (token.is("from") && !level.functionArguments && !isComparison(i) && !before.is("as")) {
      level.inFrom = true;
      level.tableNext = true;
    } else if (token.is("with") && (i == 0 || before.is("("))) {
      level.inWith = true;
      level.inFrom = false;
    } else if (token.isAny(ENDS_OF_FROM) || (token.is("view") && before.is("lateral"))) {
      level.inFrom = false;
    } else if (token.is("values")) {
      // Until the alias, a comma parts rows and not tables.
      level.inRows = inTablePlace;
    } else if (token.is(",")) {

      level.tableNext = level.inFrom && !level.inRows;
    } else {
      level.tableNext =
          (token.is("join") && !before.is("as")) || (token.is("table") && startsQuery);
    }
  }

  /** Whether this FROM ends {@code IS [NOT] DISTINCT FROM}. */
  private boolean isComparison(int i) {
    return token(i - 1).is("distinct") && (token(i - 2).is("is") || token(i - 2).is("not"));
  }
}
