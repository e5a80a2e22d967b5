package io.dualgap.methods;

import io.dualgap.methods.linalg.SymmetricMatrix;
import java.io.Serializable;
import java.util.Set;

/**
 * All that decides which methods suit a problem. It is known before the problem is posed.
 *
 * @param type the problem's class, whose interfaces are the oracles that it offers
 */
@Internal
public record Profile<P extends Problem>(Class<P> type, Set<Trait> traits) implements Serializable {
    static final int MAX_FEW = 30;

    public static <P extends Problem> Profile<P> of(Class<P> type, Trait... traits) {
        return new Profile<>(type, Trait.union(Set.of(), traits));
    }

    /** Adds the traits that follow from the number of variables. */
    public Profile<P> sized(long variables) {
        return with(Trait.MATRIX, variables <= SymmetricMatrix.MAX_FORMED)
                .with(Trait.FEW_VARIABLES, variables <= MAX_FEW)
                .with(Trait.TWO_VARIABLES, variables == 2)
                .with(Trait.ONE_VARIABLE, variables == 1);
    }

    /** Adds the trait if it holds, and otherwise removes it. */
    public Profile<P> with(Trait trait, boolean holds) {
        Set<Trait> changed = Trait.union(traits, trait);
        if (!holds) {
            changed.remove(trait);
        }
        return new Profile<>(type, changed);
    }

    /** Keeps the cutting methods off a set that has no interior, or no end. */
    public Profile<P> cuttableIf(boolean cuttable) {
        return cuttable ? this : with(Trait.FEW_VARIABLES, false).with(Trait.TWO_VARIABLES, false);
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }
}
