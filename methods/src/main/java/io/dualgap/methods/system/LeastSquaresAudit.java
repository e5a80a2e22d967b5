package io.dualgap.methods.system;

import io.dualgap.methods.audit.QuadraticModel;
import io.dualgap.methods.audit.Units;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.RowAudit;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.Huber;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.split.Penalty;

/** Least squares as the sum over rows that {@link RowAudit} knows. */
final class LeastSquaresAudit extends RowAudit {
    private final PrimalSystem system;
    private final double[] prior;

    LeastSquaresAudit(PrimalSystem system, Shards<Slab> slabs, SystemSpec spec, Units units, double[] reach) {
        super(
                slabs.view(slab ->
                        new Block(slab.first(), slab.vectors(), slab.data()[0], Vectors.filled(slab.size(), 1))),
                Huber.squared(),
                new Penalty(Vectors.filled(reach.length, spec.ridge()), new double[reach.length]),
                spec.set(),
                new Survey(units, reach, spec.hessianForm(), j -> "column " + (j + 1)),
                system.meter());
        this.system = system;
        this.prior = spec.prior();
    }

    @Override
    protected Pass pass(double[] x) {
        meter.chargeRound(1);
        QuadraticModel model = penalised(shards.sum(x, expansion()).about(x), prior);
        return new Pass(
                model,
                system.certify(x, model.value().objective(), model.gradient().rounded()));
    }

    @Override
    protected double[] hessianTimes(double[] point, double[] vector) {
        return system.product(vector);
    }
}
