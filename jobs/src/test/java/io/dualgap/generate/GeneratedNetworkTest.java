package io.dualgap.generate;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class GeneratedNetworkTest extends CommandTest {
    @Test
    void loadsAreThoseOfTheTruthAndFitTheCapacities() {
        Result made = run("generate network --nodes 40").succeeded();
        Result routed = run("route --links", made.file("links.csv"), "--matrix", made.file("truth.csv"))
                .succeeded();

        assertThat(Csv.distance(routed.loads(), made.loads())).isLessThan(1e-14);
        Map<String, Double> capacities = Csv.numbers(made.file("links.csv"), "capacity", "link");
        made.loads().forEach((link, load) -> assertThat(load).isLessThan(capacities.get(link)));
        assertThat(capacities).hasSizeBetween(2 * 39, 5 * 40);
    }

    @Test
    void demandIsHeavyTailedAndHasADailyCycle() {
        List<Map<String, String>> rows =
                Csv.rows(run("generate network --nodes 20 --slots 96").file("truth.csv"));
        double[] demands = rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.get("demand")))
                .sorted()
                .toArray();
        Collection<Double> totals = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> row.get("time"), Collectors.summingDouble(row -> Double.parseDouble(row.get("demand")))))
                .values();

        assertThat(demands).hasSize(96 * 400);
        assertThat(Arrays.stream(demands).skip(demands.length * 4L / 5).sum())
                .isGreaterThan(0.7 * Vectors.sum(demands));
        assertThat(Collections.max(totals) / Collections.min(totals)).isBetween(1.8, 3.5);
    }

    @Test
    void theSeedAloneDecidesTheBytes() {
        String first = run("generate network --nodes 15 --seed 4").text("truth.csv");

        assertThat(run("generate network --nodes 15 --seed 4").text("truth.csv"))
                .isEqualTo(first);
        assertThat(run("generate network --nodes 15 --seed 5").text("truth.csv"))
                .isNotEqualTo(first);
    }

    @Test
    void tenThousandNodesHaveAHundredThousandLinks() {
        NetworkRecipe recipe = new NetworkRecipe(10_000, 1, NetworkRecipe.usualDegree(10_000), 1, false, 1);

        assertThat(RandomTopology.of(recipe).links().size()).isBetween(100_000, 110_000);
    }
}
