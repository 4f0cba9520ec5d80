package dev.jsse.benchmarks;

import static dev.jsse.benchmarks.Contender.BOOT;
import static dev.jsse.benchmarks.Contender.STARTER;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The CPU that a Boot application spends on a new connection with one request. */
final class Loopback {

    private record Entry(String row, ServerProcess process, int port) {}

    private static final List<Contender> ALL = List.of(Contender.values());
    private static final int WARM_UP_VISITS = 16_000;
    private static final long WARM_UP_SECONDS = 25;
    private static final int ROUNDS = 20;
    private static final int VISITS = 100;

    private Loopback() {}

    static Table jetty(Path folder) throws IOException {
        return measure(folder, Server.JETTY, Map.of(Libraries.NONE, ALL, Libraries.CORRETTO, List.of(STARTER)));
    }

    static Table netty(Path folder) throws IOException {
        return measure(
                folder,
                Server.NETTY,
                Map.of(
                        Libraries.NONE,
                        ALL,
                        Libraries.TCNATIVE,
                        List.of(STARTER, BOOT),
                        Libraries.BOTH,
                        List.of(STARTER)));
    }

    /** Contenders with the same libraries share a JVM, and so the same compiled code. */
    private static Table measure(Path folder, Server server, Map<Libraries, List<Contender>> jvms) throws IOException {
        Visitor visitor = new Visitor(folder);
        List<ServerProcess> processes = new ArrayList<>();
        try {
            List<Entry> entries = new ArrayList<>();
            for (Map.Entry<Libraries, List<Contender>> jvm : jvms.entrySet()) {
                ServerProcess process = new ServerProcess(
                        folder,
                        server,
                        jvm.getKey(),
                        jvm.getValue(),
                        "-XX:+UseSerialGC",
                        "-Xms512m",
                        "-Xmx512m",
                        "-XX:+AlwaysPreTouch");
                processes.add(process);
                process.ports()
                        .forEach((contender, port) ->
                                entries.add(new Entry(jvm.getKey().row(contender), process, port)));
                warmUp(visitor, List.copyOf(process.ports().values()));
            }
            return rounds(visitor, entries);
        } finally {
            processes.forEach(ServerProcess::close);
        }
    }

    private static void warmUp(Visitor visitor, List<Integer> ports) throws IOException {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(WARM_UP_SECONDS);
        for (int i = 0; i < WARM_UP_VISITS && System.nanoTime() - end < 0; i++) {
            visitor.visit(ports.get(i % ports.size()));
        }
    }

    private static Table rounds(Visitor visitor, List<Entry> entries) throws IOException {
        Table table =
                new Table("a full P-256 handshake and one request over loopback, server's CPU", "us", BOOT.label());
        for (int round = 0; round < ROUNDS; round++) {
            Collections.shuffle(entries);
            for (Entry entry : entries) {
                entry.process().cpuSinceLastAsked();
                for (int i = 0; i < VISITS; i++) {
                    visitor.visit(entry.port());
                }
                table.add(entry.row(), entry.process().cpuSinceLastAsked() / 1000.0 / VISITS);
            }
        }
        return table;
    }
}
