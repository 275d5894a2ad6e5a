package io.penstock.spec.template;

import static io.penstock.testing.TestProjects.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.penstock.error.Code;
import io.penstock.error.Position;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScopeTest {
  private static final Position AT = new Position("a.yml", 3, 5);

  private final Scope scope = new Scope(Map.of("INJECTED", "$name #set($x = 1)"));

  ScopeTest() {
    scope.define("greeting", "hello $name", AT);
    scope.define("name", "world", AT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          $greeting!|hello world!
          ${name}.csv|world.csv
          costs \\$5 and \\$name|costs $5 and $name
          INTO ##temp #* $name *#|INTO ##temp #* world *#
          $name, see #end|world, see #end
          INTO ##end_of_day $name|INTO ##end_of_day world
          '$.a' '^x$' $name|'$.a' '^x$' world
          $System.getenv('MISSING', 'fall#back')|fall#back
          $System.getenv('INJECTED')|$name #set($x = 1)
          $LocalDate.parse('2024-02-28').plusDays(2)|2024-03-01
          $LocalDate.format($LocalDate.addMonths('2024-01-31', 1), 'yyyy/MM/dd')|2024/02/29
          $Timestamp.add('2024-01-01 23:30:00', 'PT1H')|2024-01-02T00:30
          $String.concat($name, '-', 7) $name.toUpperCase()|world-7 WORLD
          ~#foreach($i in [1..3])c$i#if($foreach.hasNext),#end#end~|c1,c2,c3
          """)
  void evaluates(String template, String expected) {
    assertThat(scope.evaluate(template, false)).isEqualTo(expected);
  }

  @Test
  void whatGetenvReturnsStaysTextThroughOtherVariables() {
    scope.define("first", "$System.getenv('INJECTED')", AT);

    assertThat(scope.evaluate("$first", false)).isEqualTo("$name #set($x = 1)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$name.getClass()",
        "$name.class.classLoader",
        "$System.getClass().forName('java.lang.Runtime')",
        "$System.exit(1)",
        "$System.environment",
        "$name.getBytes()",
        "$LocalDate.today().getChronology().getId()",
        "$LocalDate.today().month.declaringClass",
        "#include('pom.xml')",
        "#parse('pom.xml')",
        "#{evaluate}('$name')",
        "#macro(m)x#end",
        "${name",
        "$nmae",
        "$!nmae"
      })
  void refuses(String template) {
    assertFails(Code.INVALID_EXPRESSION, () -> scope.evaluate(template, false));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#foreach($i in [1..2000000000])#end",
        "#foreach($i in [1..9999])#foreach($j in [1..9999])#end#end",
        "#set($s = 'x')#foreach($i in [1..40])#set($s = \"$s$s\")#end",
        "#foreach($i in [1..900000])0123456789#end",
        "#set($s = 'x')#foreach($i in [1..20])#set($s = \"$s$s\")#end$s.replace('x', $s)"
      })
  void stopsAtItsLimits(String template) {
    assertFails(Code.LIMIT_EXCEEDED, () -> scope.evaluate(template, false));
  }

  @Test
  void namesACycleAndSuggestsAVariable() {
    scope.define("a", "$b", AT);
    scope.define("b", "$a", AT);

    assertFails(Code.CYCLE, () -> scope.evaluate("$a", false), "a -> b -> a");
    assertFails(
        Code.INVALID_EXPRESSION,
        () -> scope.evaluate("$greting", false),
        "Did you mean 'greeting'?");
  }

  @Test
  void doesNotQuoteASecret() {
    assertThatThrownBy(() -> scope.evaluate("top$ecretword", true))
        .hasMessageNotContaining("ecretword")
        .hasMessageContaining("\\$");
  }
}
