package dev.jsse.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The time from launching a JVM until its application serves, on Jetty with one PKCS#12 store. */
final class StartUp {

    private static final int ROUNDS = 20;

    /** Only Boot and we have a target, and each start takes seconds. */
    private static final int ROUNDS_OF_ALL = 4;

    private StartUp() {}

    /** By the clock, and in CPU time. */
    static List<Table> measure(Path folder) throws IOException {
        Table elapsed = new Table("from launch until Jetty listens, by the clock", "ms", Contender.BOOT.label());
        Table cpu = new Table("the same in CPU time", "ms", Contender.BOOT.label());
        Visitor visitor = new Visitor(folder);
        List<Contender> contenders = new ArrayList<>(Contender.WITH_TLS);
        for (int round = 0; round < ROUNDS; round++) {
            if (round == ROUNDS_OF_ALL) {
                contenders.retainAll(List.of(Contender.BOOT, Contender.STARTER));
            }
            Collections.shuffle(contenders);
            for (Contender contender : contenders) {
                long start = System.nanoTime();
                try (ServerProcess process =
                        new ServerProcess(folder, Server.JETTY, Libraries.NONE, List.of(contender))) {
                    elapsed.add(contender.label(), (System.nanoTime() - start) / 1e6);
                    cpu.add(contender.label(), process.totalCpu().toNanos() / 1e6);
                    if (round == 0) {
                        visitor.visit(contender, process.port(contender));
                    }
                }
            }
        }
        return List.of(elapsed, cpu);
    }
}
