package io.farside.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.report.store.WatchStore;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatchmanTest {
    /** In seconds. The stream was heard at 100, and is due at 110. */
    @ParameterizedTest
    @CsvSource({"1, false, 110", "1, true, 155", "500, false, 530", "500, true, 575"})
    void aRestartAndWaitingResultsPutOffASilenceButNotForEver(long awake, boolean resultsWait, long last) {
        WatchStore.Summary watch = new WatchStore.Summary("first", 100_000, 110_000);

        assertThat(Watchman.isSilent(watch, resultsWait, awake * 1000, last * 1000))
                .isFalse();
        assertThat(Watchman.isSilent(watch, resultsWait, awake * 1000, last * 1000 + 1))
                .isTrue();
    }
}
