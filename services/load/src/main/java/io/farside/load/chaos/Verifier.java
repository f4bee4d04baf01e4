package io.farside.load.chaos;

import io.farside.events.Topic;
import io.farside.load.Api;
import io.farside.load.chaos.Evidence.Sighting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A program of its own, which knows only what was acknowledged and where to look. It exits with 1 on any finding. */
public final class Verifier {
    private static final int MOST_SHOWN = 20;

    private Verifier() {}

    /** Takes a file of STREAM/ID lines, the Kafka servers, report's port, and the port of an undisturbed run. */
    public static void main(String[] arguments) throws IOException {
        List<String> acknowledged = Files.readAllLines(Path.of(arguments[0]));
        Set<String> streams = acknowledged.stream()
                .map(frame -> frame.substring(0, frame.indexOf('/')))
                .collect(Collectors.toSet());
        List<Sighting> undisturbed = Evidence.served(new Api(Integer.parseInt(arguments[3])), streams);
        List<Sighting> stored = Evidence.served(new Api(Integer.parseInt(arguments[2])), streams);
        List<String> findings = findings("the undisturbed run", acknowledged, undisturbed, undisturbed);
        findings.addAll(findings("the database", acknowledged, stored, undisturbed));
        for (Topic topic : List.of(Topic.RESULTS, Topic.JSON_RESULTS)) {
            findings.addAll(findings(
                    topic.kafkaName(), acknowledged, Evidence.committed(arguments[1], topic, streams), undisturbed));
        }
        findings.stream().limit(MOST_SHOWN).forEach(System.out::println);
        System.out.println(acknowledged.size() + " acknowledged frames, " + findings.size() + " findings");
        System.exit(findings.isEmpty() && !acknowledged.isEmpty() ? 0 : 1);
    }

    static List<String> findings(
            String place, List<String> acknowledged, List<Sighting> seen, List<Sighting> undisturbed) {
        Map<String, String> expected = new HashMap<>();
        undisturbed.forEach(result -> expected.put(result.frame(), result.digest()));
        Map<String, List<String>> found = new TreeMap<>();
        seen.forEach(result -> found.computeIfAbsent(result.frame(), frame -> new ArrayList<>())
                .add(result.digest()));
        List<String> findings = new ArrayList<>();
        for (String frame : acknowledged) {
            List<String> digests = Objects.requireNonNullElse(found.remove(frame), List.of());
            if (digests.size() != 1) {
                findings.add(frame + " has " + digests.size() + " results in " + place);
            } else if (digests.get(0).equals(Evidence.FAILED)) {
                findings.add(frame + " has failed in " + place);
            } else if (!digests.get(0).isEmpty() && !digests.get(0).equals(expected.get(frame))) {
                findings.add(frame + " differs from the undisturbed run in " + place);
            }
        }
        found.keySet().forEach(frame -> findings.add(frame + " was never acknowledged, and is in " + place));
        return findings;
    }
}
