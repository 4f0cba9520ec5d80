package dev.jsse.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The time from launching a JVM until its application serves, with one PKCS#12 store. */
final class StartUp {

    private static final List<Contender> PAIR = List.of(Contender.BOOT, Contender.STARTER);
    private static final int ROUNDS = 30;

    /** Each start takes seconds, so those with no target take part in only a few rounds, and only on Jetty. */
    private static final int ROUNDS_OF_ALL = 3;

    private StartUp() {}

    /** By the clock, and in CPU time. */
    static List<Table> measure(Path folder, Server server) throws IOException {
        Table elapsed = new Table("from launch until the server listens, by the clock", "ms", Contender.BOOT.label());
        Table cpu = new Table("the same in CPU time", "ms", Contender.BOOT.label());
        Visitor visitor = new Visitor(folder);
        for (int round = 0; round < ROUNDS; round++) {
            List<Contender> contenders =
                    new ArrayList<>(server == Server.JETTY && round < ROUNDS_OF_ALL ? Contender.WITH_TLS : PAIR);
            Collections.shuffle(contenders);
            for (Contender contender : contenders) {
                long start = System.nanoTime();
                try (ServerProcess process = new ServerProcess(folder, server, Libraries.NONE, List.of(contender))) {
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
