package io.penstock.spec.load;

import static java.util.Objects.requireNonNullElse;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.error.Suggestions;
import io.penstock.spec.Argument;
import io.penstock.spec.Job;
import io.penstock.spec.Parameter;
import io.penstock.spec.template.Scope;
import io.penstock.spec.template.TemplateException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Gives a job's parameters their values, and keeps a caller's text from becoming SQL or a path. */
final class Arguments {
  /**
   * Letters, digits, underscores, and single dashes and dots: no quote, comment or parent folder.
   */
  private static final Pattern SPLICEABLE =
      Pattern.compile("(?!.*(?:--|\\.\\.))[\\p{L}\\p{N}_.-]*");

  private Arguments() {}

  /**
   * Checks what a caller gave, and sets each parameter in {@code scope}.
   *
   * @param examples whether a missing value is made up, in order to check a job without running it
   */
  static Map<String, Argument> bind(
      Job job, Map<String, String> given, boolean examples, Scope scope) {
    Map<String, Argument> arguments = new HashMap<>();
    for (Parameter parameter : job.parameters()) {
      String name = parameter.name();
      String text = given.get(name);
      if (text == null && parameter.defaultValue() == null && !examples) {
        throw refusal(
            "Job '"
                + job.name()
                + "' needs the parameter '"
                + name
                + "'. Give it a value of type "
                + parameter.type()
                + ".");
      }
      if (text != null && parameter.pattern() != null && !text.matches(parameter.pattern())) {
        throw refusal(
            "Parameter '"
                + name
                + "' must match "
                + parameter.pattern()
                + ", and '"
                + text
                + "' does not.");
      }
      Argument argument =
          parse(
              parameter,
              text != null
                  ? text
                  : requireNonNullElse(
                      parameter.defaultValue(), Argument.example(parameter.type())));
      arguments.put(name, argument);
      if (text != null) {
        forbidComment(name, argument.value().toString(), scope);
      }
      boolean unsafe =
          text != null
              && parameter.pattern() == null
              && argument.type().textual()
              && !SPLICEABLE.matcher(text).matches();
      scope.guard(
          name,
          () -> {
            if (unsafe) {
              throw new TemplateException(
                  Code.INVALID_PARAMETER,
                  "Parameter '"
                      + name
                      + "' is spliced in as $"
                      + name
                      + ", so it may hold only letters, digits, '_', and single dashes and dots."
                      + " Bind it in SQL as :"
                      + name
                      + ", or give it a 'pattern'.");
            }
            return argument.value();
          });
    }
    return arguments;
  }

  /**
   * A dash beside a value that starts or ends with one would make the rest of a line of SQL a
   * comment.
   */
  private static void forbidComment(String name, String value, Scope scope) {
    String reason =
        "Parameter '"
            + name
            + "' is spliced in beside a dash, which makes '--'. Put a space between them, or bind"
            + " it in SQL as :"
            + name
            + ".";
    if (value.startsWith("-")) {
      scope.forbid("-" + value, reason);
    }
    if (value.endsWith("-")) {
      scope.forbid(value + "-", reason);
    }
  }

  /** Refuses values for parameters that none of {@code jobs} has. */
  static void requireDeclared(Collection<Job> jobs, Map<String, String> given) {
    List<String> declared =
        jobs.stream()
            .flatMap(job -> job.parameters().stream())
            .map(Parameter::name)
            .distinct()
            .toList();
    for (String name : given.keySet()) {
      if (!declared.contains(name)) {
        throw refusal(
            "The job has no parameter '" + name + "'." + Suggestions.forName(name, declared));
      }
    }
  }

  private static Argument parse(Parameter parameter, String text) {
    try {
      return parameter.argument(text);
    } catch (IllegalArgumentException e) {
      throw new PenstockException(Code.INVALID_PARAMETER, String.valueOf(e.getMessage()), e);
    }
  }

  private static PenstockException refusal(String message) {
    return new PenstockException(Code.INVALID_PARAMETER, message);
  }
}
