package io.penstock.spec.load;

import static java.util.Objects.requireNonNullElse;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.error.Position;
import io.penstock.error.Problems;
import io.penstock.spec.Argument;
import io.penstock.spec.Job;
import io.penstock.spec.Project;
import io.penstock.spec.Section;
import io.penstock.spec.template.Scope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One reading of one project: it makes a scope for a job, and resolves definitions in it. */
final class Loading {
  private static final String JOB_ENVIRONMENT = "environment";

  private final ProjectFiles files;
  private final Modules modules;
  private final Settings settings;
  private final @Nullable Supplier<Scope> scopes;
  private final Problems problems;

  /** Without {@code scopes}, nothing is evaluated and no file is read. */
  Loading(
      ProjectFiles files, Settings settings, @Nullable Supplier<Scope> scopes, Problems problems) {
    this.files = files;
    this.modules = files.modules();
    this.settings = settings;
    this.scopes = scopes;
    this.problems = problems;
  }

  /**
   * The named definitions of one section with all that they reach. No names means the job's
   * targets.
   */
  Optional<Project> load(Section section, List<String> names) {
    String name = requireNonNullElse(settings.job(), Job.MAIN);
    boolean wholeJob = names.isEmpty();
    boolean implicit =
        name.equals(Job.MAIN)
            && modules.find(Section.JOBS, name).isEmpty()
            && (modules.names(Section.JOBS).isEmpty() || !wholeJob);
    Optional<Job> job = implicit ? Optional.of(everyTarget()) : job(name);
    return job.flatMap(
        found -> {
          Arguments.requireDeclared(List.of(found), settings.params());
          JobScope scope = new JobScope(List.of(found), false);
          (wholeJob ? found.targets() : names)
              .forEach(each -> scope.resolver.resolve(section, each));
          return scope.project(name);
        });
  }

  /** Checks each job in its own scope, and then whatever no job reaches. */
  void checkAll() {
    List<Job> jobs = new ArrayList<>();
    List<String> names = modules.names(Section.JOBS);
    names.forEach(name -> job(name).ifPresent(jobs::add));
    if (names.isEmpty()) {
      jobs.add(everyTarget());
    } else if (settings.job() != null) {
      job(settings.job());
    }
    if (jobs.size() >= names.size()) {
      Arguments.requireDeclared(jobs, settings.params());
    }
    List<Resolver> done = new ArrayList<>();
    for (Job job : jobs) {
      JobScope scope = new JobScope(List.of(job), true);
      job.targets().forEach(target -> scope.resolver.resolve(Section.TARGETS, target));
      scope.project(job.name());
      done.add(scope.resolver);
    }
    // A job that could not be bound has unknown variables, so the rest is checked without
    // evaluating.
    Loading rest = jobs.size() < names.size() ? new Loading(files, settings, null, problems) : this;
    Resolver resolver = rest.new JobScope(jobs, true).resolver;
    for (Section section :
        List.of(Section.TARGETS, Section.MAPPINGS, Section.RELATIONS, Section.CONNECTIONS)) {
      modules.names(section).stream()
          .filter(name -> done.stream().noneMatch(job -> job.hasVisited(section, name)))
          .forEach(name -> resolver.resolve(section, name));
    }
  }

  private Job everyTarget() {
    return new Job(
        Job.MAIN,
        Position.startOf(files.shown(files.file())),
        modules.names(Section.TARGETS),
        List.of());
  }

  private Optional<Job> job(String name) {
    Yaml.Entry entry =
        modules
            .find(Section.JOBS, name)
            .orElseThrow(
                () ->
                    new PenstockException(Code.UNKNOWN_NAME, modules.unknown(Section.JOBS, name)));
    Yaml fields =
        entry.value() instanceof Yaml.Fields all ? all.without(JOB_ENVIRONMENT) : entry.value();
    Problems own = new Problems();
    Optional<Job> job =
        new Binder(modules, new Scalars(files, scope(List.of(name)), problems), problems)
            .bind(Section.JOBS, new Yaml.Entry(name, entry.at(), fields), Job.class);
    job.ifPresent(bound -> bound.check(own));
    problems.addAll(own);
    return job.filter(bound -> !own.hasErrors());
  }

  /** The project's variables, under those of the jobs, under the caller's. */
  private @Nullable Scope scope(List<String> jobs) {
    List<Setting> variables = new ArrayList<>(modules.environment());
    for (String job : jobs) {
      if (modules.find(Section.JOBS, job).map(Yaml.Entry::value).orElse(null)
          instanceof Yaml.Fields fields) {
        fields
            .get(JOB_ENVIRONMENT)
            .ifPresent(section -> variables.addAll(Setting.readAll(section, problems)));
      }
    }
    if (scopes == null) {
      return null;
    }
    Scope scope = scopes.get();
    scope.set(
        "project",
        Map.of(
            "name",
            files.name(),
            "version",
            files.version(),
            "basedir",
            files.basedir().toString(),
            "filename",
            files.file().toString()));
    variables.forEach(variable -> scope.define(variable.key(), variable.template(), variable.at()));
    settings.environment().forEach(scope::set);
    return scope;
  }

  /**
   * The variables, arguments and configuration of some jobs, and the definitions bound with them.
   */
  private final class JobScope {
    private final Map<String, Argument> arguments = new HashMap<>();
    private final Scalars scalars;
    private final Resolver resolver;

    JobScope(List<Job> jobs, boolean examples) {
      Scope scope = scope(jobs.stream().map(Job::name).toList());
      if (scope != null) {
        jobs.forEach(
            job -> arguments.putAll(Arguments.bind(job, settings.params(), examples, scope)));
      }
      scalars = new Scalars(files, scope, problems);
      resolver = new Resolver(modules, new Binder(modules, scalars, problems), problems);
    }

    Optional<Project> project(String job) {
      Map<String, String> config = new HashMap<>();
      Map<String, Position> places = new HashMap<>();
      for (Setting setting : modules.config()) {
        scalars
            .evaluate(new Yaml.Text(setting.template(), setting.at()), setting.key())
            .ifPresent(value -> config.put(setting.key(), value));
        places.put(setting.key(), setting.at());
      }
      config.putAll(settings.config());
      places.keySet().removeAll(settings.config().keySet());
      config.forEach(
          (key, value) ->
              Unsupported.reportSetting(
                  key, value, places.getOrDefault(key, Position.startOf("--conf")), problems));
      return resolver.project(files, job, arguments, config);
    }
  }
}
