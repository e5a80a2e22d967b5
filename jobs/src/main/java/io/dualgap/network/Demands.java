package io.dualgap.network;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.io.Ids;
import io.dualgap.io.Timeline;
import io.dualgap.methods.Internal;
import io.dualgap.output.OutputTable;
import io.dualgap.partitioning.Shared;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;

/** The demands from every origin to one destination in one time slot: the unit in which matrices are streamed. */
@Internal
@DefaultSerializer(JavaSerializer.class)
public record Demands(int slot, int destination, double[] byOrigin) implements Serializable {
    /** The table {@code [time],src,dst,demand}, without its zero rows. */
    public static OutputTable table(Network network, Timeline timeline, JavaRDD<Demands> columns) {
        Shared<Ids> nodes = Shared.of(network.context(), network.topology().nodes());
        Shared<Timeline> times = Shared.of(network.context(), timeline);
        JavaRDD<Row> rows = columns.flatMap(column -> column.rows(nodes.get(), times.get()));
        return new OutputTable(network.spark(), OutputTable.schema(timeline, "src", "dst", "demand#"), rows);
    }

    private Iterator<Row> rows(Ids nodes, Timeline timeline) {
        List<Row> rows = new ArrayList<>(byOrigin.length);
        for (int origin = 0; origin < byOrigin.length; origin++) {
            if (byOrigin[origin] != 0) {
                rows.add(timeline.row(slot, nodes.name(origin), nodes.name(destination), byOrigin[origin]));
            }
        }
        return rows.iterator();
    }
}
