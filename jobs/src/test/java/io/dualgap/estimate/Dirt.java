package io.dualgap.estimate;

import io.dualgap.Csv;
import io.dualgap.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/**
 * A copy of a folder's readings with 2% noise, 5% missing, and 1% of the link readings a hundred times too high.
 *
 * @param wild "time&gt;link" of each of the last
 */
record Dirt(Path loads, Path totals, Set<String> wild) {
    static Dirt of(Path clean, Path folder) throws IOException {
        Random random = new Random(5);
        Dirt dirt = new Dirt(folder.resolve("dirty-loads.csv"), folder.resolve("dirty-totals.csv"), new HashSet<>());
        List<String> loads = new ArrayList<>(List.of("time,link,load"));
        for (Map<String, String> row : Csv.rows(clean.resolve("loads.csv"))) {
            Map<String, String> byLink =
                    new TreeMap<>(row.containsKey("link") ? Map.of(row.get("link"), row.get("load")) : row);
            byLink.remove("time");
            byLink.forEach((link, load) -> {
                boolean wild = random.nextDouble() < 0.01;
                String reading = spoilt(load, wild ? 100 : 1, random);
                if (wild && !reading.isEmpty() && Double.parseDouble(load) > 0) {
                    dirt.wild.add(row.get("time") + ">" + link);
                }
                loads.add(row.get("time") + "," + link + "," + reading);
            });
        }
        List<String> totals = new ArrayList<>(List.of("time,node,ingress,egress"));
        for (Map<String, String> row : Csv.rows(clean.resolve("totals.csv"))) {
            totals.add(String.join(
                    ",",
                    row.get("time"),
                    row.get("node"),
                    spoilt(row.get("ingress"), 1, random),
                    spoilt(row.get("egress"), 1, random)));
        }
        Files.write(dirt.loads, loads);
        Files.write(dirt.totals, totals);
        return dirt;
    }

    private static String spoilt(String reading, double factor, Random random) {
        double noisy = factor * Double.parseDouble(reading) * (1 + 0.02 * random.nextGaussian());
        return random.nextDouble() < 0.05 ? "" : Double.toString(noisy);
    }

    /** The share of the wild readings, or of the good ones, that a result marks suspect. */
    double shareMarked(Result result, boolean ofWild) {
        return Csv.rows(result.file("links.csv")).stream()
                .filter(row -> !row.get("measured").isEmpty()
                        && wild.contains(row.get("time") + ">" + row.get("link")) == ofWild)
                .mapToDouble(row -> row.get("status").equals("suspect") ? 1 : 0)
                .average()
                .orElseThrow();
    }
}
