package io.penstock.spec.template;

import io.penstock.error.Code;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Period;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.velocity.runtime.directive.ForeachScope;
import org.apache.velocity.util.introspection.Info;
import org.apache.velocity.util.introspection.Introspector;
import org.apache.velocity.util.introspection.UberspectImpl;
import org.apache.velocity.util.introspection.VelMethod;
import org.jspecify.annotations.Nullable;

/** Lets a template call only listed methods, and loop only so often. Public for Velocity alone. */
public final class Sandbox extends UberspectImpl {
  private static final int MAX_STEPS = 1_000_000;
  private static final ThreadLocal<AtomicInteger> STEPS =
      ThreadLocal.withInitial(AtomicInteger::new);

  private static final Set<Class<?>> OPEN_CLASSES =
      Set.of(
          LocalDate.class,
          LocalDateTime.class,
          Duration.class,
          Period.class,
          DayOfWeek.class,
          Month.class,
          Integer.class,
          Long.class,
          Double.class,
          Boolean.class);
  private static final Set<String> CLOSED_METHODS =
      Set.of("getDeclaringClass", "describeConstable", "resolveConstantDesc", "datesUntil");
  private static final Set<String> TEXT_METHODS =
      Set.of(
          "toLowerCase",
          "toUpperCase",
          "trim",
          "strip",
          "length",
          "isEmpty",
          "substring",
          "startsWith",
          "endsWith",
          "contains",
          "indexOf",
          "lastIndexOf",
          "equals",
          "equalsIgnoreCase",
          "split",
          "replace",
          "toString");
  private static final Set<String> COLLECTION_METHODS =
      Set.of("get", "size", "isEmpty", "contains", "containsKey", "keySet", "values");
  private static final Set<String> LOOP_METHODS =
      Set.of(
          "getIndex",
          "getCount",
          "hasNext",
          "getHasNext",
          "isFirst",
          "isLast",
          "getFirst",
          "getLast");

  /** Marks an object whose public methods are all there for templates. */
  interface Tool {}

  /** Runs a template with a count of loop steps of its own. */
  static void counted(Runnable template) {
    AtomicInteger outer = STEPS.get();
    STEPS.set(new AtomicInteger());
    try {
      template.run();
    } finally {
      STEPS.set(outer);
    }
  }

  @Override
  public void init() {
    introspector =
        new Introspector(log, conversionHandler) {
          @Override
          public @Nullable Method getMethod(Class<?> type, String name, Object[] arguments) {
            Method method = super.getMethod(type, name, arguments);
            return method != null && allows(type, method) ? method : null;
          }
        };
  }

  private static boolean allows(Class<?> type, Method method) {
    String name = method.getName();
    if (method.getDeclaringClass() == Object.class || Modifier.isStatic(method.getModifiers())) {
      return false;
    }
    return Tool.class.isAssignableFrom(type)
        || (OPEN_CLASSES.contains(type) && !CLOSED_METHODS.contains(name))
        || (type == String.class && TEXT_METHODS.contains(name))
        || (type == ForeachScope.class && LOOP_METHODS.contains(name))
        || ((Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type))
            && COLLECTION_METHODS.contains(name));
  }

  /**
   * One call of {@code replace} could square a text's length, so its result is measured beforehand.
   */
  @Override
  public @Nullable VelMethod getMethod(Object target, String name, Object[] arguments, Info place) {
    if (target instanceof String text && name.equals("replace") && arguments.length == 2) {
      String part = String.valueOf(arguments[0]);
      long places =
          part.isEmpty()
              ? text.length() + 1L
              : (text.length() - text.replace(part, "").length()) / part.length();
      Evaluation.requireFits(
          text.length() + places * (String.valueOf(arguments[1]).length() - part.length()));
    }
    return super.getMethod(target, name, arguments, place);
  }

  @Override
  public @Nullable Iterator<?> getIterator(Object collection, Info place) {
    Iterator<?> items = super.getIterator(collection, place);
    if (items == null) {
      return null;
    }
    return new Iterator<Object>() {
      @Override
      public boolean hasNext() {
        return items.hasNext();
      }

      @Override
      public Object next() {
        if (STEPS.get().incrementAndGet() > MAX_STEPS) {
          throw new TemplateException(
              Code.LIMIT_EXCEEDED,
              "The expression loops more than 1,000,000 times. Shorten its #foreach.");
        }
        return items.next();
      }
    };
  }
}
