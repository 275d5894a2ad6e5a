package io.penstock.spec.load;

import io.penstock.error.Causes;
import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.error.Position;
import io.penstock.error.Problems;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Parses one file's YAML, and resolves its aliases and merge keys within the limits. */
final class YamlReader {
  private static final int MAX_DEPTH = 100;
  private static final int MAX_NODES = 1_000_000;
  private static final String TOO_DEEP =
      "The YAML is more than "
          + MAX_DEPTH
          + " levels deep. Flatten it, and check that no alias contains itself.";

  private final String file;
  private final Problems problems;
  private int nodes;

  private YamlReader(String file, Problems problems) {
    this.file = file;
    this.problems = problems;
  }

  /** The file's documents, or nothing if it cannot be parsed. */
  static Optional<List<Yaml>> read(String text, String file, Problems problems) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    options.setNestingDepthLimit(MAX_DEPTH);
    // What aliases expand to is counted below, which is the limit that matters.
    options.setMaxAliasesForCollections(Integer.MAX_VALUE);
    YamlReader reader = new YamlReader(file, problems);
    try {
      List<Yaml> documents = new ArrayList<>();
      for (Node document :
          new org.yaml.snakeyaml.Yaml(options).composeAll(new StringReader(text))) {
        documents.add(reader.convert(document, 0));
      }
      return Optional.of(documents);
    } catch (MarkedYAMLException e) {
      // Not the whole message: it quotes the line, which may hold a password.
      String context = e.getContext() == null ? "" : " " + e.getContext();
      problems.error(
          Code.INVALID_YAML,
          reader.position(e.getProblemMark()),
          "The YAML is broken"
              + context
              + ": "
              + Causes.firstLine(e.getProblem())
              + ". Check the indentation and the quotes.");
    } catch (YAMLException e) {
      boolean tooDeep = String.valueOf(e.getMessage()).startsWith("Nesting Depth");
      problems.error(
          tooDeep ? Code.LIMIT_EXCEEDED : Code.INVALID_YAML,
          Position.startOf(file),
          tooDeep
              ? TOO_DEEP
              : "The YAML cannot be read: " + Causes.firstLine(e.getMessage()) + ".");
    } catch (PenstockException e) {
      problems.error(e.code(), Position.startOf(file), e.getMessage());
    }
    return Optional.empty();
  }

  private Position position(@Nullable Mark mark) {
    return mark == null
        ? Position.startOf(file)
        : new Position(file, mark.getLine() + 1, mark.getColumn() + 1);
  }

  private Yaml convert(Node node, int depth) {
    if (depth > MAX_DEPTH) {
      throw new PenstockException(Code.LIMIT_EXCEEDED, TOO_DEEP);
    }
    if (++nodes > MAX_NODES) {
      throw new PenstockException(
          Code.LIMIT_EXCEEDED,
          "The YAML has more than 1,000,000 nodes once its aliases are resolved. Split the file, or"
              + " repeat less.");
    }
    Position at = position(node.getStartMark());
    if (node instanceof MappingNode mapping) {
      return new Yaml.Fields(entries(mapping, depth), at);
    }
    if (node instanceof SequenceNode sequence) {
      return new Yaml.Items(
          sequence.getValue().stream().map(item -> convert(item, depth + 1)).toList(), at);
    }
    return node.getTag().equals(Tag.NULL)
        ? new Yaml.Nothing(at)
        : new Yaml.Text(((ScalarNode) node).getValue(), at);
  }

  private Map<String, Yaml.Entry> entries(MappingNode mapping, int depth) {
    Map<String, Yaml.Entry> entries = new LinkedHashMap<>();
    Set<String> written = new HashSet<>();
    for (NodeTuple pair : mapping.getValue()) {
      Position at = position(pair.getKeyNode().getStartMark());
      Yaml value = convert(pair.getValueNode(), depth + 1);
      if (!(pair.getKeyNode() instanceof ScalarNode key)) {
        problems.error(Code.INVALID_YAML, at, "A key must be plain text. Put it in quotes.");
      } else if (key.getTag().equals(Tag.MERGE)) {
        value.asList().forEach(merged -> merge(merged, entries));
      } else if (written.add(key.getValue())) {
        entries.put(key.getValue(), new Yaml.Entry(key.getValue(), at, value));
      } else {
        problems.error(
            Code.DUPLICATE_NAME,
            at,
            "The key '" + key.getValue() + "' is here twice. Rename or remove one.");
      }
    }
    return entries;
  }

  private void merge(Yaml merged, Map<String, Yaml.Entry> entries) {
    if (merged instanceof Yaml.Fields fields) {
      fields.entries().forEach(entries::putIfAbsent);
    } else {
      problems.error(
          Code.INVALID_YAML, merged.at(), "'<<' merges only maps. Point it at an anchor on a map.");
    }
  }
}
