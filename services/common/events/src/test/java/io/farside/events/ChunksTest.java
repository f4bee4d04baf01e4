package io.farside.events;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChunksTest {
    @ParameterizedTest
    @CsvSource({"0, 1", "1, 1", "524288, 1", "524289, 2", "1572864, 3"})
    void piecesJoinToTheContent(int size, int expectedPieces) {
        byte[] content = new byte[size];
        new Random(size).nextBytes(content);

        List<ByteString> pieces = Chunks.pieces(ByteString.copyFrom(content));

        assertThat(pieces).hasSize(expectedPieces);
        assertThat(ByteString.copyFrom(pieces).toByteArray()).isEqualTo(content);
    }

    @Test
    void everyChunkFitsARecordAndNamesItsFrame() {
        Event event = Event.newBuilder()
                .setFrame(Frame.newBuilder().setId("a").setArrangement(ByteString.copyFrom(new byte[3_000_000])))
                .build();

        assertThat(Chunks.of(event)).hasSize(6).allSatisfy(chunk -> {
            assertThat(chunk.getSerializedSize()).isLessThan(1_000_000);
            assertThat(chunk.getFrameId()).isEqualTo("a");
            assertThat(chunk.getSchemaVersion()).isEqualTo(Schema.VERSION);
        });
    }
}
