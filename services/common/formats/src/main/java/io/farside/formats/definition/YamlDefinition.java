package io.farside.formats.definition;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.io.StringReader;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** A definition in YAML, read as bare nodes so that no scalar is converted and no object constructed. */
final class YamlDefinition {
    /** Aliases let a small file stand for a huge tree. */
    private static final int MAX_NODES = 1_000_000;

    private static final int MAX_CHARACTERS = 8 << 20;

    private int nodes;
    private long characters;

    private YamlDefinition() {}

    static Map<String, Object> read(String text) {
        Node root;
        try {
            root = new Yaml(new LoaderOptions()).compose(new StringReader(text));
        } catch (MarkedYAMLException e) {
            String cause = (e.getContext() == null ? "" : e.getContext() + ", ") + e.getProblem();
            throw Definitions.refuse(e.getProblemMark().getLine() + 1, cause.replaceAll("\\p{Cc}", "?"));
        } catch (YAMLException e) {
            throw new InvalidInputException("not readable as YAML: " + e.getMessage(), e);
        }
        if (root == null) {
            throw new InvalidInputException("the definition is empty");
        }
        if (root instanceof MappingNode mapping) {
            return new YamlDefinition().readMapping(mapping, 0);
        }
        throw refuse(root, "a definition is lines of the form name: value");
    }

    private Map<String, Object> readMapping(MappingNode mapping, int depth) {
        Map<String, Object> entries = new LinkedHashMap<>();
        Set<String> seen = new HashSet<>();
        for (NodeTuple entry : mapping.getValue()) {
            if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                throw refuse(entry.getKeyNode(), "a name must be plain text");
            }
            count(key, depth);
            if (!seen.add(key.getValue())) {
                throw refuse(key, "duplicate name " + Excerpt.of(key.getValue()));
            }
            Node value = entry.getValueNode();
            if (key.getTag().equals(Tag.MERGE) && value instanceof MappingNode merged) {
                count(merged, depth);
                readMapping(merged, depth + 1).forEach(entries::putIfAbsent);
            } else if (!value.getTag().equals(Tag.NULL)) {
                entries.put(key.getValue(), readValue(value, depth + 1));
            } else if (value instanceof ScalarNode scalar && scalar.getValue().isEmpty()) {
                // Otherwise {time: 1,5} would pass as a time of 1.
                throw refuse(key, Excerpt.of(key.getValue()) + " has no value");
            } else {
                entries.remove(key.getValue());
            }
        }
        return entries;
    }

    private Object readValue(Node node, int depth) {
        count(node, depth);
        if (node instanceof MappingNode mapping) {
            return readMapping(mapping, depth);
        }
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream()
                    .map(item -> readValue(item, depth + 1))
                    .toList();
        }
        if (node.getTag().equals(Tag.NULL)) {
            throw refuse(node, "a list cannot hold null");
        }
        return ((ScalarNode) node).getValue();
    }

    private void count(Node node, int depth) {
        if (node instanceof ScalarNode scalar) {
            characters += scalar.getValue().length();
        }
        if (depth > Definitions.MAX_DEPTH || ++nodes > MAX_NODES || characters > MAX_CHARACTERS) {
            throw refuse(node, "the definition is nested too deeply or too large");
        }
    }

    private static InvalidInputException refuse(Node node, String cause) {
        return Definitions.refuse(node.getStartMark().getLine() + 1, cause);
    }
}
