package io.dualgap.assign;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoadsSlowIT extends RoadTest {
    @ParameterizedTest
    @CsvSource({
        "Chicago-Sketch/ChicagoSketch, 17313018.7387, 1",
        "Chicago-Sketch/ChicagoSketch, 17313018.7387, 8",
        "Berlin-Center/berlin-center, 20817213.1986, 8"
    })
    void largeNetworks(String stem, double objective, int partitions) {
        reachesTheKnownObjective(stem, objective, partitions);
    }
}
