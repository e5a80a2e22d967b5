package io.dualgap.methods.shard;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Iterators that hold one batch in memory at a time. */
public final class Batches {
    private Batches() {}

    /** The elements of successive batches, until one is empty. */
    public static <T> Iterator<T> flatten(Supplier<List<T>> nextBatch) {
        return new Iterator<>() {
            private Iterator<T> batch = Collections.emptyIterator();
            private boolean ended;

            @Override
            public boolean hasNext() {
                if (!ended && !batch.hasNext()) {
                    batch = nextBatch.get().iterator();
                    ended = !batch.hasNext();
                }
                return !ended;
            }

            @Override
            public T next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return batch.next();
            }
        };
    }

    /** Up to this many of the first elements. */
    public static <T> Iterator<T> first(Iterator<T> elements, int count) {
        return Stream.generate(() -> elements)
                .limit(count)
                .takeWhile(Iterator::hasNext)
                .map(Iterator::next)
                .toList()
                .iterator();
    }

    /** Maps elements as they are asked for. */
    public static <T, R> Iterator<R> map(Iterator<T> elements, Function<T, R> mapper) {
        return flatMap(elements, element -> List.of(mapper.apply(element)));
    }

    /** As {@link #map}, where an element gives one result or more. */
    public static <T, R> Iterator<R> flatMap(Iterator<T> elements, Function<T, List<R>> mapper) {
        return flatten(() -> elements.hasNext() ? mapper.apply(elements.next()) : List.of());
    }

    /**
     * Folds each run of elements with equal keys into one result.
     *
     * @param empty makes a run's empty result, given its first element
     */
    public static <T, R> Iterator<R> foldRuns(
            Iterator<T> elements, Function<T, ?> key, Function<T, R> empty, BiConsumer<R, T> add) {
        Deque<T> pending = new ArrayDeque<>();
        return flatten(() -> {
            if (pending.isEmpty() && !elements.hasNext()) {
                return List.of();
            }
            T first = pending.isEmpty() ? elements.next() : pending.pop();
            R result = empty.apply(first);
            add.accept(result, first);
            while (pending.isEmpty() && elements.hasNext()) {
                T element = elements.next();
                if (key.apply(element).equals(key.apply(first))) {
                    add.accept(result, element);
                } else {
                    pending.push(element);
                }
            }
            return List.of(result);
        });
    }
}
