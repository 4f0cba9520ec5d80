package dev.jsse.benchmarks;

import java.nio.file.Path;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs JMH one fork at a time, so that what can't share a JVM still takes turns. */
record Forks(Path folder) {

    private static final int FORKS = 2;
    private static final int ROUNDS = 10;
    private static final int LOADS = 3;

    /** After {@link InMemory}'s own warm-up, for the compiler to finish. */
    private static final int WARM_UP_SECONDS = 15;

    /**
     * The scenarios share their forks, because the JDK's TLS takes longer to compile than to measure. The one that
     * changes the whole JVM has its own.
     */
    Map<Scenario, Table> inMemory(List<Scenario> scenarios) throws RunnerException {
        Map<Boolean, List<Scenario>> parts =
                scenarios.stream().collect(Collectors.partitioningBy(Scenario.ALL_CLIENTS::equals));
        Map<Scenario, Table> tables = new EnumMap<>(Scenario.class);
        for (List<Scenario> part : parts.values()) {
            tables.putAll(inSharedForks(part));
        }
        return tables;
    }

    private Map<Scenario, Table> inSharedForks(List<Scenario> scenarios) throws RunnerException {
        Map<Scenario, Table> tables = new EnumMap<>(Scenario.class);
        for (int fork = 0; fork < FORKS; fork++) {
            for (Libraries libraries : Libraries.values()) {
                List<String> names = scenarios.stream()
                        .filter(scenario -> scenario.libraries().contains(libraries))
                        .map(Scenario::name)
                        .toList();
                for (IterationResult round : names.isEmpty() ? List.<IterationResult>of() : rounds(names, libraries)) {
                    round.getSecondaryResults().forEach((label, figure) -> {
                        String[] parts = label.split(InMemory.SEPARATOR, 2);
                        tables.computeIfAbsent(Scenario.valueOf(parts[0]), Scenario::table)
                                .add(libraries.row(parts[1]), figure.getScore());
                    });
                }
            }
        }
        return tables;
    }

    private Collection<IterationResult> rounds(List<String> scenarios, Libraries libraries) throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .param("folder", folder.toString())
                .param("scenarios", String.join(",", scenarios))
                .jvmArgsAppend(InMemory.COMPILE_SOONER)
                .warmupIterations(WARM_UP_SECONDS)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(ROUNDS)
                .measurementTime(TimeValue.milliseconds(500L * scenarios.size()))
                .addProfiler(Tally.class);
        return run(InMemory.class, libraries, options).getAggregatedResult().getIterationResults();
    }

    Table trustLoad(int authorities) throws RunnerException {
        Table table = new Table(
                "a new JVM's first context, from a PEM bundle of " + authorities + " CAs",
                "ms",
                Contender.JSSE.label());
        for (int round = 0; round < LOADS; round++) {
            for (Contender contender : Contender.WITH_PEM) {
                RunResult result = run(
                        TrustLoad.class,
                        Libraries.NONE,
                        new OptionsBuilder()
                                .param("bundle", Pki.bundle(folder, authorities).toString())
                                .param("contender", contender.name()));
                table.add(contender.label(), result.getPrimaryResult().getScore());
            }
        }
        return table;
    }

    private RunResult run(Class<?> benchmark, Libraries libraries, ChainedOptionsBuilder options)
            throws RunnerException {
        return new Runner(options.include(benchmark.getName())
                        .forks(1)
                        .jvmArgs(libraries.option(), "-XX:+UseSerialGC", "-Xms512m", "-Xmx512m")
                        .shouldFailOnError(true)
                        .output(folder.resolve("jmh.log").toString())
                        .build())
                .runSingle();
    }
}
