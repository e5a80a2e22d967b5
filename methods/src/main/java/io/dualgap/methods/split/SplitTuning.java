package io.dualgap.methods.split;

import io.dualgap.methods.SgdSettings;
import io.dualgap.methods.SplitSettings;
import io.dualgap.methods.shard.Seeds;
import java.io.Serializable;

/** All that the four methods take from a solve's settings. */
public record SplitTuning(SplitSettings split, SgdSettings sgd, long seed) implements Serializable {
    public static SplitTuning of(long seed) {
        return new SplitTuning(SplitSettings.defaults(), SgdSettings.defaults(), seed);
    }

    /** What a shard does in a round. */
    public LocalWork work(long round, int shard) {
        return new LocalWork(split, sgd, Seeds.random(seed, round, shard));
    }

    /** With this many local passes, if the form is plain and none were asked for. */
    public SplitTuning withPlainPasses(int passes) {
        return split.isPlain() && split.localPasses().isEmpty()
                ? new SplitTuning(split.localPasses(passes), sgd, seed)
                : this;
    }
}
