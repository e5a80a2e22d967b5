package io.dualgap.methods.linalg;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collector;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collects the few largest items of a stream, largest first, without sorting the rest. */
public final class Largest {
    private Largest() {}

    public static <T> Collector<T, ?, List<T>> of(int count, ToDoubleFunction<T> size) {
        Comparator<T> order = Comparator.comparingDouble(size);
        BiConsumer<PriorityQueue<T>, T> offer = (queue, item) -> {
            if (queue.size() < count || order.compare(item, queue.peek()) > 0) {
                queue.add(item);
            }
            if (queue.size() > count) {
                queue.remove();
            }
        };
        return Collector.of(
                () -> new PriorityQueue<>(order),
                offer,
                (queue, other) -> {
                    other.forEach(item -> offer.accept(queue, item));
                    return queue;
                },
                queue -> queue.stream().sorted(order.reversed()).toList());
    }

    /** The positions of all the sizes above a threshold, largest first. */
    public static Stream<Integer> above(double threshold, double[] sizes) {
        return IntStream.range(0, sizes.length)
                .filter(i -> sizes[i] > threshold)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -sizes[i]));
    }
}
