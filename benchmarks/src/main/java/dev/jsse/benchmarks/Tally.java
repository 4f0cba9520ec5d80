package dev.jsse.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Hands JMH each trial's median CPU time in an iteration. JMH calls it only while the one benchmark thread rests. */
public final class Tally implements InternalProfiler {

    private static final Map<String, List<Double>> NANOS = new HashMap<>();

    static void add(String row, double nanos) {
        NANOS.computeIfAbsent(row, unused -> new ArrayList<>()).add(nanos);
    }

    @Override
    public String getDescription() {
        return "CPU time of each contender";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        NANOS.clear();
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        return NANOS.entrySet().stream()
                .map(row -> new ScalarResult(
                        row.getKey(), Spread.of(row.getValue()).median() / 1000, "us", AggregationPolicy.AVG))
                .toList();
    }
}
