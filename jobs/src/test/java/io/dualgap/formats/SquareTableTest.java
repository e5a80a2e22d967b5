package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Matrices with ids along both edges. */
class SquareTableTest extends CommandTest {
    private Result route(String rows) {
        return run(
                "route --links",
                file("links.csv", "src,dst", "1,2", "2,1", "2,007", "007,2"),
                "--matrix",
                file("matrix.csv", rows.split("/")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",1,2,007/1,0,5,2.5/2,1,0,0/007,0,3,0",
                "from\\to;007;2;1/2;;;1/007;-;3;/1;2,5;5;NA",
                "Trips in March//origin,1,2,007,Total/1,x,5,2.5,7.5/2,1,0,0,1/007,0,3,0,3/Total,1,8,2.5,11.5",
                "      1  2  007/1     0  5  2.5/2     1  0  0/007   0  3  0",
                "\"1\",\"2\",\"007\"/\"1\",0,5,2.5/\"2\",1,0,0/\"007\",0,3,0",
                "OD,1,2,007,/1,0,5,2.5,/2,1,0,0,/007,0,3,0,",
                ",demand,demand,demand/dst,1,2,007/src,,,/1,,5,2.5/2,1,,/007,,3,"
            })
    void rowsAreOrigins(String rows) {
        assertThat(route(rows).succeeded().loads())
                .isEqualTo(Map.of("1_2", 7.5, "2_1", 1.0, "2_007", 2.5, "007_2", 3.0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dst", "Destination", "d_zone", "to\\from"})
    void aCornerMaySayThatRowsAreDestinations(String corner) {
        assertThat(route(corner + ",1,2/1,,4/2,5,/007,2,").succeeded().loads())
                .isEqualTo(Map.of("1_2", 7.0, "2_1", 4.0, "2_007", 2.0, "007_2", 0.0));
    }

    @Test
    void theSideMayBeNamedInARowOfItsOwn() {
        assertThat(route(",demand,demand/src,1,2/dst,,/1,,4/2,5,").succeeded().loads())
                .contains(entry("1_2", 5.0), entry("2_1", 4.0));
    }

    @Test
    void aColumnOfTimesMakesASeries() {
        Result result = route("time,src,1,2/a,1,0,5/a,2,1,0/b,1,0,6/b,2,2,0").succeeded();
        assertThat(Csv.numbers(result.file("loads.csv"), "load", "time", "link"))
                .contains(entry("a>1_2", 5.0), entry("b>2_1", 2.0));
    }

    @Test
    void costsMayBeSquareToo() {
        List<Object> distribute = List.of(
                "distribute --gamma 1 --totals", file("zones.csv", "node,ingress,egress", "A,3,1", "B,1,3"), "--costs");
        assertThat(run(distribute, file("square.csv", ",A,B", "A,0,2", "B,1,"))
                        .succeeded()
                        .matrix())
                .isEqualTo(run(distribute, file("rows.csv", "src,dst,cost", "A,A,0", "A,B,2", "B,A,1"))
                        .matrix());
    }

    @Test
    void flawsAreLocated() {
        route(",1,2/1,0,five/2,1,0").refused("matrix.csv, line 2", "'five' in column '2'");
        route(",1,2/1,0,NA/2,1,0").refused("line 2", "'NA'");
        route(",1,7/1,0,5").refused("line 2", "unknown node '7'");
        route(",1,2/1,0,5/1,0,6").refused("line 3", "twice");
    }

    @Test
    void aListOfPairsIsNeverTakenForASquare() {
        route("1,2,1/2,1,2/1,007,1").refused("line 1", "expected the columns src, dst, demand", "square");
        route("src,dst,demnd/1,2,5/2,1,7").refused("line 1", "'demnd'");
    }
}
