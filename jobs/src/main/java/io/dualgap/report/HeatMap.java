package io.dualgap.report;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.text.Figures;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A matrix of non-negative values as inline SVG, shaded on a logarithmic scale. */
public final class HeatMap {
    private static final int SIDE = 400;
    private static final int MARGIN = 84;
    private static final int SHADES = 8;
    private static final double MAX_RANGE = 1e4;

    private static final int MAX_LABEL_LENGTH = 11;

    private HeatMap() {}

    /** {@code values} has a row, and in it a column, for each label. */
    public static String toHtml(List<String> labels, double[] values) {
        int size = labels.size();
        double[] positive = Arrays.stream(values).filter(value -> value > 0).toArray();
        double high = Statistics.quantile(positive, 1);
        double low = Math.min(high / 2, Math.max(high / MAX_RANGE, Statistics.quantile(positive, 0.05)));
        Map<Integer, StringBuilder> paths = new TreeMap<>();
        for (int k = 0; k < values.length; k++) {
            if (values[k] > 0) {
                int shade = (int) Math.max(
                        0, Math.min(SHADES - 1, SHADES * Math.log(values[k] / low) / Math.log(high / low)));
                paths.computeIfAbsent(shade, unused -> new StringBuilder())
                        .append("M" + k % size + " " + k / size + "h1");
            }
        }
        Svg svg = new Svg(MARGIN + SIDE + 4, MARGIN + SIDE + 4, "demand by source and destination");
        double cell = (double) SIDE / size;
        svg.add("<g class=\"cells\" transform=\"translate(%d %.2f) scale(%.4f)\">", MARGIN, MARGIN + cell / 2, cell);
        paths.forEach((shade, path) -> svg.add("<path class=\"h%d\" d=\"%s\"/>", shade, path));
        svg.add("</g>");
        for (int k = 0; k < size; k++) {
            String label = Svg.shortened(labels.get(k), MAX_LABEL_LENGTH);
            svg.text(MARGIN - 4, MARGIN + (k + 0.5) * cell + 4, "end", label);
            svg.upright(MARGIN + (k + 0.5) * cell + 4, MARGIN - 4, "start", label);
        }
        Map<String, String> legend = new LinkedHashMap<>();
        for (int shade = 0; shade < SHADES && high > 0; shade++) {
            legend.put("h" + shade, "≤ " + Figures.rough(low * Math.pow(high / low, (shade + 1.0) / SHADES)));
        }
        return svg.withLegend(legend);
    }
}
