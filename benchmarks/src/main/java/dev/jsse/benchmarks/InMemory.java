package dev.jsse.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Gives every contender of the scenarios a turn in each call, in a random order. Two JVMs, or two seconds of one,
 * differ by more than the contenders do. So JMH's own score means little here, and {@link Tally} has the figures.
 */
@State(Scope.Thread)
public class InMemory {

    /** Parts the scenario from the contender in the name of a figure. */
    static final String SEPARATOR = ":";

    /**
     * The JVM fully compiles a method after 5,000 calls, and this option makes that 500. The JDK's code is shared by
     * all contenders and gets there first, so a warm-up by the clock would time it against their own uncompiled code.
     */
    static final String COMPILE_SOONER = "-XX:CompileThresholdScaling=0.1";

    private static final int WARM_UP_TURNS = 200;

    /** They follow one run that is not timed, which finds the CPU's caches full of the other contenders' code. */
    private static final int TIMED_IN_A_TURN = 4;

    @Param("")
    public String folder = "";

    @Param("FULL_P256")
    public String scenarios = "";

    private final List<List<Map.Entry<String, Trial>>> groups = new ArrayList<>();

    @Setup
    public void load() throws Exception {
        for (String name : scenarios.split(",", -1)) {
            List<Map.Entry<String, Trial>> group = new ArrayList<>();
            Scenario.valueOf(name)
                    .trials(Path.of(folder))
                    .forEach((row, trial) -> group.add(Map.entry(name + SEPARATOR + row, trial)));
            groups.add(group);
        }
        for (int i = 0; i < WARM_UP_TURNS; i++) {
            eachContender();
        }
    }

    @Benchmark
    public void eachContender() throws IOException {
        for (List<Map.Entry<String, Trial>> group : groups) {
            Collections.shuffle(group);
            for (Map.Entry<String, Trial> trial : group) {
                trial.getValue().run();
                for (int i = 0; i < TIMED_IN_A_TURN; i++) {
                    Tally.add(trial.getKey(), trial.getValue().run());
                }
            }
        }
    }
}
