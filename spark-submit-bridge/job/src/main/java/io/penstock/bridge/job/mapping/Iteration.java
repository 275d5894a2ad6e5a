package io.penstock.bridge.job.mapping;

import io.penstock.bridge.job.rows.Held;
import io.penstock.bridge.job.session.Progress;
import io.penstock.bridge.job.session.Workbench;
import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.spec.IterativeSqlMapping;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Repeats a query on its own result until that stops changing. */
final class Iteration {
  private final Progress progress;
  private final IterativeSqlMapping mapping;
  private final Queries query;
  private final Map<String, Dataset<Row>> tables;

  Iteration(Workbench bench, IterativeSqlMapping mapping, Map<String, Dataset<Row>> invariants) {
    this.progress = bench.progress();
    this.mapping = mapping;
    this.query = Queries.of(bench, mapping, mapping.query());
    this.tables = new HashMap<>(invariants);
  }

  /** The fixed point. Only two rounds are ever held, and none remembers the one before. */
  Held settle(Dataset<Row> input) {
    progress.now(mapping.name() + ": start value");
    Held last = round(input);
    try {
      for (int iteration = 1; iteration <= mapping.maxIterations(); iteration++) {
        progress.now(mapping.name() + ": iteration " + iteration);
        Held before = last;
        last = round(before.rows());
        try {
          if (last.sameRowsAs(before)) {
            progress.remark(
                mapping.name()
                    + " settled in "
                    + iteration
                    + (iteration == 1 ? " iteration" : " iterations"));
            return last;
          }
        } finally {
          before.release();
        }
      }
      throw new PenstockException(
          Code.NO_FIXED_POINT,
          "The result of "
              + mapping.subject()
              + " ("
              + mapping.at()
              + ") was still changing after "
              + mapping.maxIterations()
              + " iterations. Raise maxIterations, or look for a cycle in the data.");
    } catch (Exception e) {
      last.release();
      throw e;
    }
  }

  private Held round(Dataset<Row> previous) {
    tables.put(IterativeSqlMapping.THIS, previous);
    return Held.cut(query.run(tables));
  }
}
