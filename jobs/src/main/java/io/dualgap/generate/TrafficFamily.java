package io.dualgap.generate;

/**
 * How generated pairs vary from slot to slot. Each but the first breaks one thing that learning a prior might assume.
 */
public enum TrafficFamily {
    /** Every pair varies by the same share of its flow. */
    PROPORTIONAL,
    /** Pairs swing together with the hour, by where they start and end, and hardly vary otherwise. */
    SWINGING,
    /** Noise does not grow with the flow. */
    ADDITIVE,
    /** A few pairs have bursts among steady ones. */
    JUMPY,
    /** How much a pair varies has nothing to do with its size. */
    UNEVEN,
    /** Demands are small counts, and many are zero. */
    COUNTS,
    /** Each pair's level wanders off, so the past misleads. */
    DRIFTING
}
