package io.dualgap.assign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(DirectRounds.class)
class ClassesAndTurnsTest extends RoadTest {
    /** From s, a left turn at x leads to t. So does going on to u and back, or round the block by v. */
    private static final String CROSSING = "src,dst,time,capacity/s,x,1,/x,t,1,/x,u,1,/u,x,1,/u,v,2,/v,x,2,";

    private Path table(String name, String rows) {
        return file(name + ".csv", rows.split("/"));
    }

    @Test
    void classesWithEqualCostsGiveTheFlowsOfOne() {
        List<Object> city = List.of(
                "assign --tol 1e-12 --distance-weight 1e-4 --links",
                tntp("Anaheim/Anaheim", "net"),
                "--matrix",
                tntp("Anaheim/Anaheim", "trips"));

        Result one = run(city);
        Result two =
                run(city, "--partitions 3 --classes", table("classes", "class,share,pce/car,0.7,1/truck,0.12,2.5"));

        assertThat(Csv.distance(column(two, "flow"), column(one, "flow"))).isLessThan(1e-6);
        assertThat(two.figure("objective")).isCloseTo(one.figure("objective"), withinPercentage(1e-9));
    }

    @Test
    void unequalClassesWithTurnsMatchAListOfRoutes() {
        ListedRoutes grid = new ListedRoutes(5);
        Path turns = randomTurns(grid);
        grid.addClass("car", 1, 70, link -> grid.links.get(link).toll() / 2);
        grid.addClass("van", 1.5, 20, link -> grid.links.get(link).toll() / 5);
        grid.addClass(
                "truck",
                2.5,
                10,
                link -> link == 8
                        ? Double.POSITIVE_INFINITY
                        : grid.links.get(link).toll() / 20);
        grid.equilibrate();
        List<Object> command = List.of(
                "assign --links",
                file("net.csv", grid.linkTable(link -> link == 8 ? "Car; light" : "")),
                "--matrix",
                file("trips.csv", grid.tripTable()),
                "--classes",
                table("classes", "class,value_of_time,pce,uses/car,2,,/van,5,1.5,light/truck,20,2.5,"),
                "--turns",
                turns);

        Result result = run(command, "--tol 1e-12 --skims --partitions 2");
        Result rough = run(command, "--tol 1e-4 --method biconjugate-frank-wolfe");
        Result proportional = run(command, "--proportional");

        Map<String, Double> flows = grid.byLink(link -> grid.flows[link]);
        assertThat(Csv.distance(column(result, "flow"), flows)).isLessThan(1e-7);
        assertThat(Csv.distance(column(rough, "flow"), flows)).isLessThan(1e-2);
        Map<String, Double> skims = Csv.numbers(result.file("skims.csv"), "cost", "class", "src", "dst");
        assertThat(grid.pairs)
                .allSatisfy(
                        pair -> assertThat(skims.get(pair.userClass() + ">" + pair.origin() + ">" + pair.destination()))
                                .isCloseTo(grid.cost(grid.cheapest(pair)), within(1e-5)));
        assertThat(result.figure("total_cost"))
                .isCloseTo(
                        grid.pairs.stream()
                                .mapToDouble(pair -> pair.trips() * grid.cost(grid.cheapest(pair)))
                                .sum(),
                        withinPercentage(1e-5));
        grid.makeProportional();
        for (String name : List.of("car", "van", "truck")) {
            Map<String, Double> own = grid.byLink(link -> grid.pairs.stream()
                    .filter(pair -> pair.userClass().equals(name))
                    .mapToDouble(pair -> ListedRoutes.using(pair, link))
                    .sum());
            assertThat(Csv.distance(column(proportional, "flow_" + name), own)).isLessThan(1e-4);
        }
    }

    private Path randomTurns(ListedRoutes grid) {
        Random random = new Random(1);
        List<String> rows = new ArrayList<>(List.of("from_link,to_link,penalty"));
        for (int from = 0; from < grid.links.size(); from++) {
            for (int to = 0; to < grid.links.size(); to++) {
                if (grid.links.get(from).head() == grid.links.get(to).tail() && random.nextInt(3) == 0) {
                    double penalty = random.nextInt(4) == 0 ? Double.POSITIVE_INFINITY : 3 * random.nextDouble();
                    grid.penalties.put(List.of(from, to), penalty);
                    rows.add(grid.links.get(from).name() + ","
                            + grid.links.get(to).name() + "," + penalty);
                }
            }
        }
        return file("turns.csv", rows.toArray(String[]::new));
    }

    /** The toll road costs 10 + flow / 10. Trucks pay 5 minutes for it and cars 10, against 40 the other way. */
    @Test
    void aClassMayHaveItsOwnTollAndIsTracedInVehicles() {
        Result result = run(
                "assign --select-link toll --links",
                table(
                        "net",
                        "link,src,dst,time,capacity,b,power,toll,toll_truck/toll,a,b,10,100,1,1,2,5/free,a,b,40,,,,,"),
                "--matrix",
                table("trips", "class,src,dst,demand/car,a,b,300/truck,a,b,60"),
                "--classes",
                table("classes", "class,toll_weight,pce,colour/car,5,1,red/truck,1,2,blue"));

        assertThat(Csv.distance(
                        Csv.numbers(result.succeeded().file("select-link.csv"), "volume", "class"),
                        Map.of("car", 80.0, "truck", 60.0)))
                .isLessThan(1e-6);
        assertThat(column(result, "cost").get("toll")).isCloseTo(30, within(1e-5));
        assertThat(result.err()).contains("colour", "is not read");
    }

    @Test
    void aBannedTurnSendsTripsThroughItsJunctionTwice() {
        Path ban = table("turns", "from,via,to,penalty/s,x,t,-1/v,x,t,0.5");

        Result back = assign(CROSSING, "s,t,10/x,t,1/s,x,2", "--turns", ban);
        Result round = assign(CROSSING, "s,t,10", "--no-u-turns --model stable-dynamics --turns", ban);

        assertThat(back.succeeded().figure("total_cost")).isEqualTo(10 * 4 + 1 + 2);
        assertThat(round.succeeded().figure("total_cost")).isEqualTo(10 * 7.5);
        assertThat(Csv.numbers(round.file("turn-flows.csv"), "flow", "from_link", "to_link"))
                .containsEntry("v_x>x_t", 10.0)
                .doesNotContainKeys("s_x>x_t", "x_u>u_x");
    }

    @Test
    void movementsListAllThatIsAllowedWithPenaltiesInSeconds() {
        Path movements = table("movement", "mvmt_id,node_id,ib_link_id,ob_link_id,penalty/1,x,s_x,x_u,/2,x,v_x,x_t,30");

        assertThat(assign(CROSSING, "s,t,10", "--turns", movements).succeeded().figure("total_cost"))
                .isEqualTo(10 * 7.5);
    }

    @Test
    void flawsAndUnsupportedModelsAreRefused() {
        String turns = "from_link,to_link,penalty/";
        Path classes = table("classes", "class,pce/car,1/truck,2");

        assign(CROSSING, "s,t,1", "--turns", table("a", turns + "s_x,u_v,1")).refused("a.csv, line 2", "does not end");
        assign(CROSSING, "s,t,1", "--turns", table("b", turns + "s_x,x_t,1/s_x,x_t,2"))
                .refused("b.csv, line 3", "twice");
        assign(CROSSING, "s,t,1", "--turns", table("c", turns + "s_x,x_t,ban/s_x,x_u,inf"))
                .refused("trips.csv, line 2", "no route", "turns");
        assign(CROSSING, "s,t,1", "--model logit --gamma 1 --turns", classes).refused("--turns");
        assign(CROSSING, "s,t,1", "--model system-optimum --classes", classes).refused("--classes");
        assign(CROSSING, "s,t,1", "--classes", classes).refused("no column class", "share");
        assign(CROSSING, "s,t,1", "--classes", table("d", "class,pce/car,0")).refused("d.csv, line 2", "above 0");
    }

    /** By b the way takes 1 + flow / 10 and 2 minutes to turn, against 5. */
    @Test
    void unitsInHeadingsAreConvertedOrNamed() {
        String rows = ",capacity,bpr_alpha,bpr_beta,allowed_uses/a,b,1,10,1,1,/b,c,0,,,,/a,c,5,,,,";
        List<Object> assign = List.of(
                "assign --matrix",
                table("trips", "src,dst,demand/a,c,100"),
                "--turns",
                table("turns", "src,via,dst,penalty (s)/a,b,c,120"));
        Path links = table("roads", "src,dst,time (min)" + rows);
        Path classes = file("classes.csv", "class,share (%),vot ($/h)", "car,90,1", "van,10,2");

        Result classed = run(assign, "--links", links, "--classes", classes).succeeded();

        assertThat(Csv.distance(column(classed, "flow"), Map.of("a_b", 20.0, "b_c", 20.0, "a_c", 80.0)))
                .isLessThan(1e-4);
        assertThat(classed.err()).contains("'$/h' is not converted").doesNotContain("allowed_uses");
        assertThat(run(assign, "--links", links).succeeded().err())
                .contains("allowed_uses is read only with --classes");
        run(assign, "--links", table("bare", "src,dst,time" + rows)).refused("turns.csv", "must state their unit");
    }
}
