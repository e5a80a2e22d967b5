package io.dualgap.partitioning;

import io.dualgap.methods.linalg.Entries;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import scala.Tuple2;

/** Moves the entries of a sparse matrix to other partitions, where they arrive in the order of their sources. */
public final class EntryShuffle {

    private EntryShuffle() {}

    /**
     * Makes one element of each partition's entries.
     *
     * @param dealer given the entries bound for each partition, what sends an entry to its own
     * @param gather is given a partition's number, and what each source sent it
     */
    public static <T> JavaRDD<T> of(
            JavaRDD<Entries> parts,
            int count,
            Tasks.Work<List<Entries>, Entries.Visitor> dealer,
            Function2<Integer, List<Entries>, T> gather) {
        JavaPairRDD<Long, KryoSafe<Entries>> pieces = parts.flatMapToPair(part -> {
            List<Entries> dealt = Stream.generate(Entries::new).limit(count).toList();
            part.forEach(dealer.apply(dealt));
            int source = TaskContext.getPartitionId();
            return IntStream.range(0, count)
                    .mapToObj(target -> new Tuple2<>(
                            SortedShuffle.key(target, source),
                            new KryoSafe<>(dealt.get(target).trimmed())))
                    .iterator();
        });
        return Tasks.whole(
                SortedShuffle.of(pieces, count, (target, source) -> target)
                        .map(piece -> piece._2().content()),
                gather);
    }
}
