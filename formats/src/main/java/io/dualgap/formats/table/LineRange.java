package io.dualgap.formats.table;

import java.io.Serializable;

/**
 * Consecutive lines of a text file, which one task reads.
 *
 * @param offset the byte at which the first begins
 * @param before how many lines come before it
 * @param last the number of the last, from 1
 */
public record LineRange(long offset, long before, long last) implements Serializable {
    public static final LineRange ALL = new LineRange(0, 0, Long.MAX_VALUE);
}
