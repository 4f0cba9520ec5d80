package dev.jsse.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A server's CPU with the audit on and off. The audit affects a whole JVM, so each has its own. */
final class AuditCost {

    static final String ON = "audit on";
    static final String OFF = "audit off";

    /** As many requests as Tomcat takes on one connection. */
    static final int KEPT_ALIVE = 100;

    /** Several of the audit's polls, so that each turn bears its share of the work in the background. */
    private static final Duration TURN = Duration.ofSeconds(3);

    private static final int ROUNDS = Integer.getInteger("audit.rounds", 20);

    private AuditCost() {}

    static Table measure(Path folder, int requests) throws IOException {
        Table table = new Table("Tomcat's CPU for a request, with " + requests + " on each connection", "us", OFF);
        Visitor visitor = new Visitor(folder);
        try (ServerProcess off = server(folder, false);
                ServerProcess on = server(folder, true)) {
            // The first half warms up.
            for (int round = -ROUNDS; round < ROUNDS; round++) {
                double without = turn(off, visitor, requests);
                double with = turn(on, visitor, requests);
                if (round >= 0) {
                    table.add(OFF, without);
                    table.add(ON, with);
                }
            }
        }
        return table;
    }

    private static ServerProcess server(Path folder, boolean audit) throws IOException {
        return new ServerProcess(
                folder,
                Server.TOMCAT,
                Libraries.NONE,
                List.of(Contender.STARTER),
                "-XX:+UseSerialGC",
                "-Xms512m",
                "-Xmx512m",
                "-Djsse.audit.enabled=" + audit);
    }

    private static double turn(ServerProcess server, Visitor visitor, int requests) throws IOException {
        long end = System.nanoTime() + TURN.toNanos();
        long made = 0;
        while (System.nanoTime() - end < 0) {
            visitor.visit(Contender.STARTER, server.port(Contender.STARTER), requests);
            made += requests;
        }
        return server.cpuSinceLastAsked() / 1000.0 / made;
    }
}
