package io.penstock.bridge.job.rows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.penstock.run.Rows;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** Turns Spark's rows into the cells that {@code show} prints. */
public final class Cells {
  private final ZoneId zone;

  public Cells(ZoneId zone) {
    this.zone = zone;
  }

  public List<JsonNode> of(Row row) {
    return IntStream.range(0, row.length()).mapToObj(i -> cell(row.get(i))).toList();
  }

  private JsonNode cell(@Nullable Object value) {
    if (value instanceof Row struct) {
      ObjectNode object = JsonNodeFactory.instance.objectNode();
      String[] names = struct.schema().fieldNames();
      IntStream.range(0, names.length).forEach(i -> object.set(names[i], cell(struct.get(i))));
      return object;
    }
    if (value instanceof scala.collection.Map<?, ?> map) {
      ObjectNode object = JsonNodeFactory.instance.objectNode();
      CollectionConverters.asJava(map)
          .forEach(
              (key, item) ->
                  object.set(
                      cell(key).isContainerNode() ? cell(key).toString() : cell(key).asText(),
                      cell(item)));
      return object;
    }
    if (value instanceof scala.collection.Seq<?> items) {
      return JsonNodeFactory.instance
          .arrayNode()
          .addAll(CollectionConverters.asJava(items).stream().map(this::cell).toList());
    }
    return Rows.cell(value instanceof Instant time ? LocalDateTime.ofInstant(time, zone) : value);
  }
}
