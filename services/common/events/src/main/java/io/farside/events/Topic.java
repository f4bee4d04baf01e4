package io.farside.events;

/** The pipeline's topics. Records are keyed by stream, so each stream's frames stay in order. */
public enum Topic {
    STREAMS("farside.streams"),
    READINGS("farside.readings"),
    BATCHES("farside.batches"),
    SENSORS("farside.sensors"),
    SHAPES("farside.shapes"),
    FRAMES("farside.frames"),
    SNAPSHOTS("farside.snapshots"),
    RESULTS("farside.results"),
    JSON_RESULTS("farside.results.json"),
    DEAD_LETTERS("farside.dead-letters");

    private final String kafkaName;

    Topic(String kafkaName) {
        this.kafkaName = kafkaName;
    }

    public String kafkaName() {
        return kafkaName;
    }
}
