package io.dualgap.methods;

import java.util.function.Consumer;

/**
 * Settings whose setters each return a changed copy. The fields hold immutable values, and only a fresh copy's are set.
 *
 * @param <T> the subclass itself
 */
@Internal
public abstract class CopyOnWrite<T extends CopyOnWrite<T>> implements Cloneable {
    @SuppressWarnings("unchecked") // A clone has this object's class.
    protected final T with(Consumer<T> change) {
        try {
            T copy = (T) clone();
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
