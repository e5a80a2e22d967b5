package io.dualgap.methods.system;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.audit.Audit;
import io.dualgap.methods.audit.QuadraticModel;
import io.dualgap.methods.audit.Units;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.Penalty;
import io.dualgap.methods.finitesum.RowAudit;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.Huber;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Shards;

/** Least squares as the sum over rows that {@link RowAudit} knows. */
record LeastSquaresAudit(PrimalSystem system, @Override RowAudit.Sum sum) implements RowAudit.Subject {
    static Audit of(PrimalSystem system, Shards<Slab> slabs, SystemSpec spec, Units units, double[] reach) {
        RowAudit.Sum sum = new RowAudit.Sum(
                slabs.view(slab ->
                        new Block(slab.first(), slab.vectors(), slab.data()[0], Vectors.filled(slab.size(), 1))),
                Huber.squared(),
                Penalty.elasticNet(Vectors.filled(reach.length, spec.ridge()), new double[reach.length]),
                spec.prior());
        return new RowAudit(
                new LeastSquaresAudit(system, sum),
                spec.set(),
                new RowAudit.Survey(units, reach, spec.hessianForm(), j -> "column " + (j + 1)),
                system.meter());
    }

    @Override
    public Shards.Kernel<Block, double[], double[]> ownSums() {
        return (block, x) -> new double[0];
    }

    @Override
    public Certificate certify(QuadraticModel model, Packet ownSums) {
        return system.certify(
                model.point(), model.value().objective(), model.gradient().rounded());
    }

    @Override
    public double[] hessianTimes(double[] point, double[] vector) {
        return system.product(vector);
    }
}
