package io.dualgap.methods.shard;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RangesTest {
    @Property(seed = "1")
    void rangesCoverEveryItemAndShareTheWork(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 200) int items,
            @ForAll @IntRange(min = 1, max = 40) int wanted) {
        double[] work = new Random(seed).doubles(items).map(u -> Math.pow(u, 4)).toArray();
        double largest = Arrays.stream(work).max().orElseThrow();
        Ranges ranges = Ranges.balanced(work, wanted);

        assertThat(ranges.count()).isEqualTo(Math.min(items, wanted));
        assertThat(ranges.start(0)).isZero();
        assertThat(ranges.end(ranges.count() - 1)).isEqualTo(items);
        for (int range = 0; range < ranges.count(); range++) {
            assertThat(ranges.rangeOf(ranges.start(range))).isEqualTo(range);
            assertThat(ranges.rangeOf(ranges.end(range) - 1)).isEqualTo(range);
            assertThat(Arrays.stream(work, ranges.start(range), ranges.end(range))
                            .sum())
                    .isLessThanOrEqualTo(Vectors.sum(work) / ranges.count() + largest);
        }
    }
}
