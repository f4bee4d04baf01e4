package io.farside.up;

import io.quarkus.logging.LoggingFilter;
import java.util.logging.Filter;
import java.util.logging.LogRecord;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;

/** The broker logs an error when a batch overtakes one that has to be sent again. The producer then sends both, in order. */
@LoggingFilter(name = "routine-errors")
public final class RoutineErrors implements Filter {
    @Override
    public boolean isLoggable(LogRecord entry) {
        return !(entry.getThrown() instanceof OutOfOrderSequenceException
                && "kafka.server.ReplicaManager".equals(entry.getLoggerName()));
    }
}
