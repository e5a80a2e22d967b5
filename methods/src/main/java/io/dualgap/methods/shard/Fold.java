package io.dualgap.methods.shard;

import io.dualgap.methods.linalg.Additive;
import io.dualgap.methods.linalg.Vectors;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How the shards' results combine, from first to last. A result is a double, an int or a long; an array of doubles or a
 * list of results, combined entry by entry; a record of results, combined field by field; or an {@link Additive}.
 */
public enum Fold {
    SUM,
    MAX,

    /** Vectors, or lists, one after another. */
    JOIN;

    private static final ClassValue<Fields> FIELDS = new ClassValue<>() {
        @Override
        protected Fields computeValue(Class<?> type) {
            return new Fields(type);
        }
    };

    /** Combines one result or more, and changes none. */
    @SuppressWarnings("unchecked")
    public <R> R over(List<R> results) {
        R first = results.get(0);
        if (results.size() == 1) {
            return first;
        } else if (first instanceof double[]) {
            return (R) overVectors((List<double[]>) results);
        } else if (first instanceof Number) {
            return results.stream()
                    .reduce((a, b) -> (R) overNumbers((Number) a, (Number) b))
                    .orElseThrow();
        } else if (first instanceof Additive && this == SUM) {
            return results.stream().reduce((a, b) -> ((Additive<R>) a).plus(b)).orElseThrow();
        } else if (first instanceof List && this == JOIN) {
            return (R)
                    results.stream().flatMap(list -> ((List<?>) list).stream()).toList();
        } else if (first instanceof List<?> entries) {
            return (R) IntStream.range(0, entries.size())
                    .mapToObj(i -> over(results.stream()
                            .<Object>map(list -> ((List<?>) list).get(i))
                            .toList()))
                    .toList();
        }
        return (R) FIELDS.get(first.getClass()).fold(results, this);
    }

    private Number overNumbers(Number a, Number b) {
        if (a instanceof Double) {
            return over(a.doubleValue(), b.doubleValue());
        }
        long whole = this == MAX ? Math.max(a.longValue(), b.longValue()) : a.longValue() + b.longValue();
        return a instanceof Long ? (Number) whole : (Number) Math.toIntExact(whole);
    }

    private double over(double a, double b) {
        return this == MAX ? Math.max(a, b) : a + b;
    }

    private double[] overVectors(List<double[]> vectors) {
        if (this == JOIN) {
            return Vectors.concat(vectors.toArray(double[][]::new));
        }
        double[] total = vectors.get(0).clone();
        for (double[] vector : vectors.subList(1, vectors.size())) {
            for (int i = 0; i < total.length; i++) {
                total[i] = over(total[i], vector[i]);
            }
        }
        return total;
    }

    /** How to take a record apart and make another. */
    private static final class Fields {
        private final Method[] accessors;
        private final Constructor<?> constructor;

        Fields(Class<?> type) {
            if (!type.isRecord()) {
                throw new IllegalArgumentException("results of " + type + " cannot be combined");
            }
            accessors = Arrays.stream(type.getRecordComponents())
                    .map(RecordComponent::getAccessor)
                    .toArray(Method[]::new);
            Class<?>[] types =
                    Arrays.stream(accessors).map(Method::getReturnType).toArray(Class<?>[]::new);
            constructor = Arrays.stream(type.getDeclaredConstructors())
                    .filter(candidate -> Arrays.equals(candidate.getParameterTypes(), types))
                    .findAny()
                    .orElseThrow();
            Method.setAccessible(accessors, true);
            constructor.setAccessible(true);
        }

        Object fold(List<?> records, Fold fold) {
            try {
                Object[] folded = new Object[accessors.length];
                for (int i = 0; i < folded.length; i++) {
                    List<Object> values = new ArrayList<>();
                    for (Object each : records) {
                        values.add(accessors[i].invoke(each));
                    }
                    folded[i] = fold.over(values);
                }
                return constructor.newInstance(folded);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("results of " + constructor.getName() + " cannot be combined", e);
            }
        }
    }
}
