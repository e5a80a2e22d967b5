package io.dualgap.partitioning;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/** Makes Kryo hand its content to Java serialisation. */
@DefaultSerializer(JavaSerializer.class)
public record KryoSafe<T>(T content) implements Serializable {}
