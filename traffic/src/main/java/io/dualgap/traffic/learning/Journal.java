package io.dualgap.traffic.learning;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** Where learning keeps how far it has come, so that another run can go on from there. Tasks write to it too. */
public interface Journal extends Serializable {
    /** Whether anything is kept at all. */
    boolean isKept();

    Optional<List<double[]>> read(String key);

    void write(String key, List<double[]> vectors);

    /** Keeps nothing. */
    enum None implements Journal {
        NONE;

        @Override
        public boolean isKept() {
            return false;
        }

        @Override
        public Optional<List<double[]>> read(String key) {
            return Optional.empty();
        }

        @Override
        public void write(String key, List<double[]> vectors) {}
    }
}
