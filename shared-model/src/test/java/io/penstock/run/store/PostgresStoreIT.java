package io.penstock.run.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.penstock.run.Home;
import io.penstock.testing.TestPostgres;
import io.penstock.testing.TestSql;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostgresStoreIT extends RunStoreContract {
  @Override
  String newStore(Path folder) {
    return TestPostgres.newDatabase();
  }

  @Test
  void carriesOnAfterTheServerHasDroppedItsConnection(@TempDir Path folder) {
    String url = newStore(folder);
    try (RunStore store =
        RunStore.open(
            new Home(Map.of(Home.VARIABLE, folder.toString(), Home.STORE_VARIABLE, url)))) {
      TestSql.execute(
          url,
          "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname ="
              + " current_database() AND pid <> pg_backend_pid()");

      assertThat(store.runs().latest(1)).isEmpty();
    }
  }
}
