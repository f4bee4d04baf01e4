package io.farside.report.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import io.farside.testing.Postgres;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.Map;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.ds.PGSimpleDataSource;

class SqlDialectTest {
    @Test
    void aPasswordArrivesUnchanged() {
        PGSimpleDataSource source = source("jdbc:postgresql://a:1,[::1]/results", " " + Postgres.PASSWORD + "é\n");

        assertThat(source.getPassword()).isEqualTo(" " + Postgres.PASSWORD + "é\n");
        assertThat(source.getPortNumbers()).containsExactly(1, 5432);
    }

    @Test
    void aPasswordInTheUrlIsTakenOutOfIt() {
        PGSimpleDataSource source = source("jdbc:postgresql://db/results?password=s3cret${x}%26&sslmode=require", "");

        assertThat(source.getPassword()).isEqualTo("s3cret${x}&");
        assertThat(source.getUrl()).contains("sslmode=require").doesNotContain("s3cret");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "postgresql://me:s3cret@db/results",
                "jdbc:postgresql://me:s3cret@db/results",
                "jdbc:postgresql://db?password=s3cret",
                "jdbc:postgresql://db:99999/results?password=s3cret",
                "jdbc:postgresql://db/results;password=s3cret",
                "jdbc:postgresql://db/results?password=%s3cret",
                "jdbc:postgresql://db/results?password=a&s3cret",
                "jdbc:mysql://db/results?password=s3cret",
                "host=db password=s3cret"
            })
    void aWrongUrlIsRefusedWithoutBeingRepeated(String url) {
        assertThatThrownBy(() -> source(url, ""))
                .hasMessageContaining("FARSIDE_REPORT_DATABASE")
                .extracting(Throwables::getStackTrace, STRING)
                .doesNotContain("s3cret");
    }

    private static PGSimpleDataSource source(String url, String password) {
        Map<String, String> settings =
                Map.of("farside.report.database", url, "farside.report.database.password", password);
        return (PGSimpleDataSource) SqlDialect.Choice.of(new SmallRyeConfigBuilder()
                        .addDefaultInterceptors()
                        .withSources(new PropertiesConfigSource(settings, "test", 100))
                        .build())
                .migrationSource();
    }
}
