package io.penstock.bridge.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.penstock.error.Secrets;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScrubbedOutputTest {
  @Test
  void aPasswordIsBlankedHoweverItsWritesAreSplit() throws IOException {
    byte[] line = "login hünter2 refused\n".getBytes(UTF_8);
    for (int split = 0; split < line.length; split++) {
      ByteArrayOutputStream log = new ByteArrayOutputStream();
      OutputStream output =
          new ScrubbedOutput(log, new Secrets().learn(Map.of("password", "hünter2")));

      output.write(line, 0, split);
      output.flush();
      output.write(line, split, line.length - split);

      assertThat(log.toString(UTF_8)).isEqualTo("login *** refused\n");
    }
  }
}
