package io.farside.ingest.inlet;

import jakarta.inject.Singleton;

/**
 * Which of several ingest processes reads the MQTT broker: the one that Kafka has given the first partition of the readings
 * topic. They share one MQTT session, so the next takes over the messages that the last had not acknowledged.
 */
@Singleton
public final class InletDuty {
    private boolean held;

    synchronized void setHeld(int partition, boolean owned) {
        if (partition == 0) {
            held = owned;
            notifyAll();
        }
    }

    synchronized boolean isHeld() {
        return held;
    }

    synchronized void awaitHeld() throws InterruptedException {
        while (!held) {
            wait();
        }
    }
}
