package io.dualgap.series;

import io.dualgap.methods.shard.Ranges;
import io.dualgap.partitioning.SortedShuffle;
import io.dualgap.partitioning.Tasks;
import io.dualgap.traffic.screening.SlotWindow;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Sends each run of slots the slots around it. */
public final class SlotWindows {
    private SlotWindows() {}

    /**
     * Gives each run's partition one element.
     *
     * @param earliest the first slot that a slot needs, which must not fall as the slot rises
     * @param latest likewise the last
     */
    public static <T> JavaRDD<SlotWindow<T>> of(
            JavaRDD<T> slots,
            Tasks.Work<T, Integer> number,
            Ranges runs,
            IntUnaryOperator earliest,
            IntUnaryOperator latest) {
        int[] from = IntStream.range(0, runs.count())
                .map(run -> Math.max(0, earliest.applyAsInt(runs.start(run))))
                .toArray();
        int[] to = IntStream.range(0, runs.count())
                .map(run -> latest.applyAsInt(runs.end(run) - 1))
                .toArray();
        boolean selfContained = runs.count() == 1
                || IntStream.range(0, runs.count())
                        .allMatch(run -> from[run] == runs.start(run) && to[run] < runs.end(run));
        JavaPairRDD<Long, T> copies = slots.flatMapToPair(item -> {
            int slot = number.apply(item);
            return IntStream.range(0, from.length)
                    .filter(run -> from[run] <= slot && slot <= to[run])
                    .mapToObj(run -> new Tuple2<>(SortedShuffle.key(run, slot), item))
                    .iterator();
        });
        JavaRDD<T> widened = selfContained
                ? slots
                : SortedShuffle.of(copies, runs.count(), (run, slot) -> run).values();
        return Tasks.whole(
                widened, (run, all) -> new SlotWindow<>(all, runs.start(run) - from[run], runs.end(run) - from[run]));
    }
}
