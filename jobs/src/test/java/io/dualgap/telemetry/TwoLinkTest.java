package io.dualgap.telemetry;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A test of how readings are read, on the links ab and ba. */
abstract class TwoLinkTest extends CommandTest {
    Result estimate(Object... options) {
        return run(
                "estimate --model mmi --links",
                file("links.csv", "link,src,dst", "ab,A,B", "ba,B,A"),
                List.of(options));
    }

    Result loads(String... lines) {
        return estimate("--loads", file("loads.txt", lines));
    }

    /** Each slot as "time ab ba", with - for a missing reading. */
    static List<String> measured(Result result) {
        return Csv.rows(result.succeeded().file("links.csv")).stream()
                .collect(Collectors.groupingBy(
                        row -> row.getOrDefault("time", ""),
                        LinkedHashMap::new,
                        Collectors.mapping(TwoLinkTest::reading, Collectors.joining(" "))))
                .entrySet()
                .stream()
                .map(slot -> (slot.getKey() + " " + slot.getValue()).strip())
                .toList();
    }

    private static String reading(Map<String, String> row) {
        String text = row.get("measured");
        return text.isEmpty() ? "-" : new BigDecimal(text).stripTrailingZeros().toPlainString();
    }
}
