package io.dualgap.partitioning.checkpoint;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.TraceRow;
import io.dualgap.partitioning.Wire;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A solve as a checkpoint keeps it: where it had got to, and the rounds that took. A method's own memory is not kept,
 * so the format is the same for every method.
 *
 * @param points one point, or one for each of a run of small problems
 */
public record SavedSolve(List<double[]> points, List<TraceRow> trace) {
    void writeTo(DataOutputStream output) throws IOException {
        output.writeInt(points.size());
        for (double[] point : points) {
            output.writeInt(point.length);
            output.write(Wire.pack(point));
        }
        output.writeInt(trace.size());
        for (TraceRow row : trace) {
            Certificate c = row.certificate();
            output.writeLong(row.round());
            output.write(Wire.pack(new double[] {
                row.passes(), row.seconds(), c.objective(), c.bound(), c.relativeGap(), c.relativeResidual()
            }));
            output.writeInt(row.details().size());
            for (Map.Entry<String, Double> detail : new TreeMap<>(row.details()).entrySet()) {
                output.writeUTF(detail.getKey());
                output.writeDouble(detail.getValue());
            }
        }
    }

    static SavedSolve readFrom(DataInputStream input) throws IOException {
        List<double[]> points = new ArrayList<>();
        for (int count = input.readInt(); count > 0; count--) {
            points.add(Wire.unpack(input.readNBytes(Double.BYTES * input.readInt())));
        }
        List<TraceRow> trace = new ArrayList<>();
        for (int count = input.readInt(); count > 0; count--) {
            long round = input.readLong();
            double[] n = Wire.unpack(input.readNBytes(6 * Double.BYTES));
            Map<String, Double> details = new TreeMap<>();
            for (int left = input.readInt(); left > 0; left--) {
                details.put(input.readUTF(), input.readDouble());
            }
            trace.add(new TraceRow(
                    round, n[0], n[1], new Certificate(Certificate.Kind.DUALITY_GAP, n[2], n[3], n[4], n[5]), details));
        }
        return new SavedSolve(points, trace);
    }
}
