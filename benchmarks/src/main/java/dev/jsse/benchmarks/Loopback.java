package dev.jsse.benchmarks;

import static dev.jsse.benchmarks.Contender.BOOT;
import static dev.jsse.benchmarks.Contender.STARTER;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The CPU that a Boot application spends on a new connection with one request. */
final class Loopback {

    private record Entry(Libraries libraries, Contender contender, ServerProcess process) {}

    private static final String[] OPTIONS = {"-XX:+UseSerialGC", "-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch"};
    private static final List<Contender> ALL = Stream.concat(Contender.WITH_TLS.stream(), Stream.of(Contender.NONE))
            .toList();

    /** With a single client the server would sleep, and be woken, several times in each visit. */
    private static final int CLIENTS = 8;

    private static final int BATCH = 128;
    private static final int WARM_UP_BATCHES = 200;
    private static final long WARM_UP_SECONDS = 45;
    private static final int ROUNDS = 60;

    private final List<Visitor> visitors;
    private final ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);

    private Loopback(Path folder) {
        visitors = Stream.generate(() -> new Visitor(folder)).limit(CLIENTS).toList();
    }

    static Table jetty(Path folder) throws Exception {
        return new Loopback(folder)
                .measure(folder, Server.JETTY, Map.of(Libraries.NONE, ALL, Libraries.CORRETTO, List.of(STARTER)));
    }

    static Table netty(Path folder) throws Exception {
        return new Loopback(folder)
                .measure(folder, Server.NETTY, Map.of(Libraries.NONE, ALL, Libraries.TCNATIVE, List.of(STARTER, BOOT)));
    }

    static Table onConscrypt(Path folder, Server server) throws Exception {
        List<Contender> contenders = List.of(BOOT, Contender.STARTER_ON_CONSCRYPT, Contender.CONSCRYPT);
        return new Loopback(folder).measure(folder, server, Map.of(Libraries.NONE, contenders));
    }

    /** Contenders with the same libraries share a JVM, and so the same compiled code. */
    private Table measure(Path folder, Server server, Map<Libraries, List<Contender>> jvms) throws Exception {
        List<ServerProcess> processes = new ArrayList<>();
        try {
            List<Entry> entries = new ArrayList<>();
            for (Map.Entry<Libraries, List<Contender>> jvm : new EnumMap<>(jvms).entrySet()) {
                ServerProcess process = new ServerProcess(folder, server, jvm.getKey(), jvm.getValue(), OPTIONS);
                processes.add(process);
                List<Entry> own = jvm.getValue().stream()
                        .map(contender -> new Entry(jvm.getKey(), contender, process))
                        .toList();
                warmUp(own);
                entries.addAll(own);
            }
            // Only now, or one JVM's first round would count what it spent while the other warmed up.
            for (ServerProcess process : processes) {
                process.cpuSinceLastAsked();
            }
            return rounds(entries);
        } finally {
            threads.shutdownNow();
            processes.forEach(ServerProcess::close);
        }
    }

    private void warmUp(List<Entry> entries) throws Exception {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(WARM_UP_SECONDS);
        for (int i = 0; i < WARM_UP_BATCHES && System.nanoTime() - end < 0; i++) {
            batch(entries.get(i % entries.size()));
        }
    }

    private Table rounds(List<Entry> entries) throws Exception {
        Table table =
                new Table("a full P-256 handshake and one request over loopback, server's CPU", "us", BOOT.label());
        for (int round = 0; round < ROUNDS; round++) {
            Collections.shuffle(entries);
            for (Entry entry : entries) {
                batch(entry);
                table.add(
                        entry.libraries().row(entry.contender()),
                        entry.process().cpuSinceLastAsked() / 1000.0 / BATCH);
            }
        }
        return table;
    }

    private void batch(Entry entry) throws InterruptedException, ExecutionException {
        int port = entry.process().port(entry.contender());
        List<Future<?>> work = new ArrayList<>();
        for (Visitor visitor : visitors) {
            work.add(threads.submit(() -> {
                for (int i = 0; i < BATCH / CLIENTS; i++) {
                    visitor.visit(entry.contender(), port);
                }
                return visitor;
            }));
        }
        for (Future<?> one : work) {
            one.get();
        }
    }
}
