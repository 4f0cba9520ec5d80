package dev.jsse.benchmarks;

import java.util.List;
import java.util.Locale;

/** The quartiles of some figures. */
record Spread(double low, double median, double high) {

    static Spread of(List<Double> figures) {
        double[] sorted =
                figures.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        return new Spread(quantile(sorted, 0.25), quantile(sorted, 0.5), quantile(sorted, 0.75));
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%6.3f (%.3f to %.3f)", median, low, high);
    }

    private static double quantile(double[] sorted, double share) {
        double place = share * (sorted.length - 1);
        double below = sorted[(int) Math.floor(place)];
        return below + (place % 1) * (sorted[(int) Math.ceil(place)] - below);
    }
}
