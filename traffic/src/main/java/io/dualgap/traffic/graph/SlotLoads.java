package io.dualgap.traffic.graph;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/**
 * A value for every row of the routing matrix in one time slot.
 *
 * @param rows NaN where there is no reading
 */
@DefaultSerializer(JavaSerializer.class)
public record SlotLoads(int slot, double[] rows) implements Serializable {}
