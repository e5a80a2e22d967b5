package io.dualgap.formats.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import java.util.UUID;
import java.util.stream.DoubleStream;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Decodes one stored column of a Parquet row group, row by row. A time with no zone is given none. */
final class ParquetValues {
    private final ColumnReader reader;
    private final PrimitiveType type;
    private final int present;
    private final boolean wallClock;

    /** @param wallClock whether INT96 times have no zone */
    ParquetValues(ColumnReader reader, boolean wallClock) {
        this.reader = reader;
        this.type = reader.getDescriptor().getPrimitiveType();
        this.present = reader.getDescriptor().getMaxDefinitionLevel();
        this.wallClock = wallClock;
    }

    static boolean isTime(Type field) {
        return field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation
                || field.getLogicalTypeAnnotation() instanceof DateLogicalTypeAnnotation
                || isStoredAs(field, PrimitiveTypeName.INT96);
    }

    static boolean isInteger(Type field) {
        return isStoredAs(field, PrimitiveTypeName.INT32) || isStoredAs(field, PrimitiveTypeName.INT64);
    }

    private static boolean isStoredAs(Type field, PrimitiveTypeName name) {
        return field.isPrimitive() && field.asPrimitiveType().getPrimitiveTypeName() == name;
    }

    /** The next row's value. */
    @Nullable
    Object single() {
        Object value = reader.getCurrentDefinitionLevel() == present ? current() : null;
        reader.consume();
        return value;
    }

    /** The next row's list. */
    double[] numbers() {
        DoubleStream.Builder numbers = DoubleStream.builder();
        do {
            if (single() instanceof Number number) {
                numbers.add(number.doubleValue());
            }
        } while (reader.getCurrentRepetitionLevel() > 0);
        return numbers.build().toArray();
    }

    private Object current() {
        return switch (type.getPrimitiveTypeName()) {
            case BOOLEAN -> reader.getBoolean();
            case FLOAT -> reader.getFloat();
            case DOUBLE -> reader.getDouble();
            case INT32 -> ofInteger(isUnsigned() ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger());
            case INT64 -> ofInteger(reader.getLong());
            case INT96 -> ofInt96(reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
            case BINARY, FIXED_LEN_BYTE_ARRAY -> ofBytes(reader.getBinary().getBytes());
        };
    }

    private boolean isUnsigned() {
        return type.getLogicalTypeAnnotation() instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
    }

    private Object ofInteger(long stored) {
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        if (meaning instanceof TimestampLogicalTypeAnnotation timestamp) {
            Instant instant = Instant.EPOCH.plus(stored, unit(timestamp.getUnit()));
            return timestamp.isAdjustedToUTC() ? instant : LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
        } else if (meaning instanceof DateLogicalTypeAnnotation) {
            return LocalDate.ofEpochDay(stored);
        } else if (meaning instanceof TimeLogicalTypeAnnotation time) {
            return LocalTime.MIDNIGHT.plus(stored, unit(time.getUnit()));
        } else if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return BigDecimal.valueOf(stored, decimal.getScale());
        }
        return stored < 0 && isUnsigned() ? new BigInteger(Long.toUnsignedString(stored)) : (Object) stored;
    }

    private static ChronoUnit unit(LogicalTypeAnnotation.TimeUnit unit) {
        return switch (unit) {
            case MILLIS -> ChronoUnit.MILLIS;
            case MICROS -> ChronoUnit.MICROS;
            case NANOS -> ChronoUnit.NANOS;
        };
    }

    /** Nanoseconds of the day, and then the Julian day. */
    private Object ofInt96(ByteBuffer bytes) {
        long nanos = bytes.getLong();
        LocalDateTime time = LocalDate.EPOCH
                .with(JulianFields.JULIAN_DAY, bytes.getInt())
                .atStartOfDay()
                .plusNanos(nanos);
        return wallClock ? time : time.toInstant(ZoneOffset.UTC);
    }

    private Object ofBytes(byte[] bytes) {
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        if (meaning instanceof StringLogicalTypeAnnotation) {
            return new String(bytes, StandardCharsets.UTF_8);
        } else if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return new BigDecimal(new BigInteger(bytes), decimal.getScale());
        } else if (meaning instanceof UUIDLogicalTypeAnnotation) {
            ByteBuffer halves = ByteBuffer.wrap(bytes);
            return new UUID(halves.getLong(), halves.getLong());
        }
        return bytes;
    }
}
