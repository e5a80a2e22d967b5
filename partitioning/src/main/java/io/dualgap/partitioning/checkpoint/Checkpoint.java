package io.dualgap.partitioning.checkpoint;

import java.io.Serializable;
import java.util.Optional;

/** Where solves are saved, each under a key. Tasks may save to it too. */
public interface Checkpoint extends Serializable {
    /** Keeps nothing. */
    Checkpoint NONE = None.NONE;

    Optional<SavedSolve> load(String key);

    void save(String key, SavedSolve solve);

    /** An enum, so that it stays the one {@link #NONE} in a task. */
    enum None implements Checkpoint {
        NONE;

        @Override
        public Optional<SavedSolve> load(String key) {
            return Optional.empty();
        }

        @Override
        public void save(String key, SavedSolve solve) {}
    }
}
