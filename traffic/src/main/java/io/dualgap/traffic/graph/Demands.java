package io.dualgap.traffic.graph;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/** The demands from every origin to one destination in one time slot: the unit in which matrices are streamed. */
@DefaultSerializer(JavaSerializer.class)
public record Demands(int slot, int destination, double[] byOrigin) implements Serializable {}
