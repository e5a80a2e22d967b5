package io.dualgap.methods.shard;

import java.util.ArrayDeque;
import java.util.Deque;

/** What a result keeps cached on the executors, freed in the reverse of the order in which it was made. */
public final class Resources implements AutoCloseable {
    private final Deque<AutoCloseable> kept = new ArrayDeque<>();

    public <T extends AutoCloseable> T keep(T resource) {
        kept.push(resource);
        return resource;
    }

    @Override
    public void close() {
        while (!kept.isEmpty()) {
            try {
                kept.pop().close();
            } catch (Exception e) {
                throw new IllegalStateException("cached data could not be freed", e);
            }
        }
    }
}
