package io.dualgap.benchmarks;

import io.dualgap.methods.shard.Seeds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * Labelled documents as bags of words. Words follow Zipf's law, recur in bursts, and cluster by topic; lengths are
 * log-normal. So all values are positive, a few columns are nearly full, and most are nearly empty.
 */
final class TextCorpus {
    private static final int WORDS = 200_000;
    private static final int TOPICS = 40;
    private static final double ON_TOPIC = 0.25;
    private static final double REPEATED = 0.3;

    private TextCorpus() {}

    /**
     * Writes a LIBSVM file, unless it is there. Values are raw counts, or else their logarithms in rows of length 1.
     */
    static Path written(Path file, int documents, boolean raw) throws IOException {
        if (Files.exists(file)) {
            return file;
        }
        SplittableRandom random = Seeds.random(1);
        StringBuilder lines = new StringBuilder();
        for (int document = 0; document < documents; document++) {
            int topic = random.nextInt(TOPICS);
            Map<Integer, Integer> counts = words(topic, random);
            double length = Math.sqrt(counts.values().stream()
                    .mapToDouble(count -> Math.pow(1 + Math.log(count), 2))
                    .sum());
            lines.append((topic % 3 == 0) == (random.nextDouble() > 0.05) ? "+1" : "-1");
            counts.forEach((word, count) -> lines.append(' ')
                    .append(word + 1)
                    .append(':')
                    .append(raw ? count : (float) ((1 + Math.log(count)) / length)));
            lines.append('\n');
        }
        Files.createDirectories(file.getParent());
        return Files.writeString(file, lines);
    }

    private static Map<Integer, Integer> words(int topic, SplittableRandom random) {
        int[] text = new int[5 + (int) Math.exp(4.3 + 0.8 * random.nextGaussian())];
        Map<Integer, Integer> counts = new TreeMap<>();
        for (int k = 0; k < text.length; k++) {
            int rank = (int) Math.pow(WORDS + 1.0, random.nextDouble()) - 1;
            double kind = random.nextDouble();
            text[k] = kind < REPEATED && k > 0
                    ? text[random.nextInt(k)]
                    : kind > 1 - ON_TOPIC ? (int) (((rank + 3L) * TOPICS + topic) % WORDS) : rank;
            counts.merge(text[k], 1, Integer::sum);
        }
        return counts;
    }
}
