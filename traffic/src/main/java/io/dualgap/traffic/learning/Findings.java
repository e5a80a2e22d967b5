package io.dualgap.traffic.learning;

/**
 * What was learned of a whole network, and on what evidence.
 *
 * @param power a pair's level is this power of its variance
 * @param symmetry the weight that the opposite pair's variance has in it
 * @param reliability how much of what is particular to each pair would recur in another series
 * @param belief how much of it is therefore believed
 * @param selfShare a further factor on each node's traffic to itself, where that is seen to be lacking
 * @param misfitShare how far the mean loads are from the learned levels, as a share of how far they are without them
 * @param spareReadings the independent readings beyond two for each node, which judge the power if they are enough
 * @param movingShare how much of the traffic is seen to come and go, which judges it otherwise
 * @param overlap how much more alike the changes are than independent pairs would leave them
 * @param swings whether that was so much that the common swings were taken out first
 */
public record Findings(
        double power,
        double symmetry,
        double reliability,
        double belief,
        double selfShare,
        double misfitShare,
        int spareReadings,
        double movingShare,
        double overlap,
        boolean swings) {
    /** A lesser power changes the estimate little, and chance alone gives one. */
    private static final double LEAST_POWER = 0.08;

    private static final double MAX_SELF_SHARE = 0.8;

    /** Whether the learned levels are to be believed before gravity. */
    public boolean isConvincing() {
        return power * belief >= LEAST_POWER || selfShare <= MAX_SELF_SHARE;
    }

    public boolean restsOnLinks() {
        return spareReadings >= LevelFit.LEAST_SPARE;
    }
}
