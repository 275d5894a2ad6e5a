package io.penstock.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.spec.Project;
import io.penstock.spec.Section;
import io.penstock.spec.load.ProjectLoader;
import io.penstock.spec.load.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Projects written out from text. */
public final class TestProjects {
  private TestProjects() {}

  /** Writes a project of one file into {@code folder}, and returns the folder. */
  public static Path write(Path folder, String yaml) {
    file(folder.resolve("project.yml"), yaml);
    return folder;
  }

  public static Path file(Path file, String text) {
    return file(file, text.getBytes(UTF_8));
  }

  public static Path file(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ProjectLoader loader(Path folder) {
    return new ProjectLoader(folder.resolve(".penstock"), Map.of());
  }

  public static Project load(Path folder, String yaml) {
    return load(folder, yaml, Settings.NONE);
  }

  public static Project load(Path folder, String yaml, Settings settings) {
    return loader(folder).load(write(folder, yaml), settings, Section.TARGETS, List.of()).project();
  }

  /** Asserts that the work fails with this code, and with each of the parts in its message. */
  public static void assertFails(Code code, ThrowingCallable work, String... parts) {
    assertThatThrownBy(work)
        .isInstanceOfSatisfying(
            PenstockException.class,
            failure -> {
              assertThat(failure.code()).as(failure.getMessage()).isEqualTo(code);
              Arrays.stream(parts).forEach(part -> assertThat(failure.getMessage()).contains(part));
            });
  }
}
