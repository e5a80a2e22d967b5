package io.dualgap.partitioning;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/** Makes Kryo hand its content to Java serialisation. */
@DefaultSerializer(JavaSerializer.class)
public record Parcel<T>(T content) implements Serializable {}
