package io.penstock.error;

import static org.assertj.core.api.Assertions.assertThat;

import io.penstock.jdbc.Endpoint;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:postgresql://db/x?user=a&password=hunter2&ssl=true",
        "jdbc:h2:/data/x;USER=a;PASSWORD=hunter2",
        "jdbc:postgresql://db/x?sslpassword=hunter2",
        "s3a://name:hunter2@bucket/path"
      })
  void blanksAPasswordInAUrlAndWhereverElseItTurnsUp(String url) {
    assertThat(new Secrets().scrub("cannot reach " + url))
        .doesNotContain("hunter2")
        .contains("***");
    assertThat(new Secrets().learn(Map.of("url", url)).scrub("wrong word 'hunter2'"))
        .isEqualTo("wrong word '***'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hunter2", "ab/hunter2==", "p@hunter2", "12?hunter2x", "a;hunter2"})
  void aPasswordBeforeTheHostIsInNoAddressAndNoMessage(String password) {
    String url = "jdbc:postgresql://app:x" + password + "@db/crm";

    assertThat(new Endpoint(url, Map.of()).address()).isEqualTo("jdbc:postgresql://db/crm");
    assertThat(new Secrets().scrub(url)).isEqualTo("jdbc:postgresql://app:***@db/crm");
    assertThat(
            new Endpoint("jdbc:postgresql://db:5432/crm?password=" + password, Map.of())
                .hasUserInfo())
        .isFalse();
  }

  @Test
  void leavesAWordThatMerelyContainsAShortPassword() {
    Secrets secrets = new Secrets().learn(Map.of("password", "postgres", "user", "alice"));

    assertThat(secrets.scrub("jdbc:postgresql for alice with postgres"))
        .isEqualTo("jdbc:postgresql for alice with ***");
  }

  @Property(seed = "11", tries = 200)
  void blanksAnyPassword(@ForAll String ending) {
    String password = "pw" + ending;

    assertThat(
            new Secrets().learn(Map.of("fs.s3a.secret.key", password)).scrub("<" + password + ">"))
        .isEqualTo("<***>");
  }
}
