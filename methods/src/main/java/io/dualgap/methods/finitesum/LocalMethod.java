package io.dualgap.methods.finitesum;

import io.dualgap.methods.Method;
import io.dualgap.methods.SgdSettings;

/** The four methods that do much local work in each round. */
public enum LocalMethod {
    SGD,
    SAGA,
    ADMM,
    DCA;

    public Method<FiniteSum> create(long seed, SgdSettings sgd) {
        return switch (this) {
            case SGD -> new Sgd(sgd, seed);
            case SAGA -> new Saga(seed);
            case ADMM -> new Admm(seed);
            case DCA -> new DualAscent(seed);
        };
    }
}
