package io.farside.runtime.state;

import com.google.protobuf.ByteString;
import java.util.Optional;

/** Values of any size, kept with one partition of a stage's input. They survive a restart. */
public interface StageState {
    Optional<ByteString> get(String key);

    void put(String key, ByteString value);

    void delete(String key);

    void deleteAll(String prefix);
}
