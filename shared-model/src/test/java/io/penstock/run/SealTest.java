package io.penstock.run;

import static io.penstock.testing.TestProjects.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.penstock.error.Code;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SealTest {
  private final Seal seal = new Seal("key");

  @Property(seed = "2", tries = 100)
  void opensWhatItSealedAndNothingAltered(@ForAll Random random) {
    String secret = "hunter" + random.nextLong();
    byte[] sealed = seal.close("run", secret);
    assertThat(seal.open("run", sealed, String.class)).isEqualTo(secret);
    assertThat(new String(sealed, StandardCharsets.ISO_8859_1)).doesNotContain("hunter");

    sealed[random.nextInt(sealed.length)] ^= (byte) (1 << random.nextInt(8));

    assertFails(Code.WRONG_KEY, () -> seal.open("run", sealed, String.class));
  }

  @Test
  void opensOnlyWithItsKeyAndForItsRun() {
    byte[] sealed = seal.close("run", "text");

    assertFails(
        Code.WRONG_KEY,
        () -> new Seal("other").open("run", sealed, String.class),
        Home.KEY_VARIABLE);
    assertFails(Code.WRONG_KEY, () -> seal.open("other", sealed, String.class));
  }

  @Test
  void aHomeMakesOneKeyThatOnlyItsOwnerCanRead(@TempDir Path folder) throws IOException {
    Map<String, String> environment = Map.of(Home.VARIABLE, folder.resolve("home").toString());

    assertThat(
            IntStream.range(0, 8).parallel().mapToObj(i -> new Home(environment).key()).distinct())
        .hasSize(1);
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(folder.resolve("home/key"))))
        .isEqualTo("rw-------");
  }
}
