package dev.jsse.benchmarks;

import static dev.jsse.benchmarks.Contender.BOOT;
import static dev.jsse.benchmarks.Contender.JSSE;
import static dev.jsse.benchmarks.Contender.STARTER;

import java.util.List;
import java.util.Locale;

/** A bound on one row's cost divided by another's. */
record Target(String measure, String row, String base, boolean atMost, double bound) {

    static final List<Server> CONSCRYPT_SERVERS = List.of(Server.TOMCAT, Server.JETTY, Server.UNDERTOW);

    static final List<Target> ALL = List.of(
            besideJsse(Scenario.FULL_P256, 1.03),
            besideJsse(Scenario.FULL_RSA, 1.03),
            besideJsse(Scenario.RESUMED, 1.03),
            besideJsse(Scenario.MUTUAL, 1.03),
            besideJsse(Scenario.CLIENT, 1.03),
            new Target("all-clients", AllClientsTrials.ROUTED, JSSE.label(), true, 1.05),
            new Target("all-clients", AllClientsTrials.MANY_HOSTS, AllClientsTrials.ROUTED, true, 1.05),
            new Target("all-clients", AllClientsTrials.PASSED_ON, JSSE.label(), true, 1.03),
            besideJsse(Scenario.SOCKET, 1.03),
            besideJsse(Scenario.ENGINE, 2),
            // "The same", as nearly as noise lets one tell.
            besideJsse(Scenario.BULK, 1.02),
            gain(Scenario.FULL_P256.key(), 6, 3.3),
            gain("tomcat-conscrypt", 3, 2),
            besideConscrypt("tomcat-conscrypt"),
            gain("jetty-conscrypt", 3, 2),
            besideConscrypt("jetty-conscrypt"),
            gain("undertow-conscrypt", 3, 2),
            besideConscrypt("undertow-conscrypt"),
            new Target("netty", Libraries.TCNATIVE.row(STARTER), Libraries.TCNATIVE.row(BOOT), true, 1.03),
            scale(Scenario.SNI),
            scale(Scenario.CAS),
            scale(Scenario.CRL),
            new Target("sni-reload", KeyLoading.ONE_CHANGED, KeyLoading.WHOLE_LOAD, true, 0.1),
            new Target("sni-reload-directory", KeyLoading.ONE_CHANGED, KeyLoading.WHOLE_LOAD, true, 0.1),
            new Target("failing-poll", KeyLoading.BAD_FILE, KeyLoading.GOOD_FILES, true, 3),
            // Linear, with room for the processor's caches.
            new Target("health", KeyLoading.TENFOLD, KeyLoading.USUAL, true, 15),
            new Target("wrong-key-password", STARTER.label(), JSSE.label(), true, 3),
            new Target("create-key-store", STARTER.label(), JSSE.label(), true, 3),
            new Target("pem-order", KeyLoading.SHUFFLED, KeyLoading.ORDERED, true, 3),
            new Target("create-context", STARTER.label(), JSSE.label(), true, 2),
            new Target("create-context-jvm", STARTER.label(), JSSE.label(), true, 2),
            new Target("start-tomcat", STARTER.label(), BOOT.label(), true, 1.05),
            new Target("start-jetty", STARTER.label(), BOOT.label(), true, 1.05));

    String judge(Table table) {
        Spread ratio = table.ratio(row, base);
        boolean held = atMost ? ratio.median() <= bound : ratio.median() >= bound;
        return String.format(
                Locale.ROOT,
                "  %-18s %-48s %s  %-8s %.2f  %s",
                measure,
                row + " / " + base,
                ratio,
                atMost ? "at most" : "at least",
                bound,
                held ? "held" : "MISSED");
    }

    private static Target besideJsse(Scenario scenario, double bound) {
        return new Target(scenario.key(), STARTER.label(), JSSE.label(), true, bound);
    }

    private static Target besideConscrypt(String measure) {
        return new Target(measure, Contender.STARTER_ON_CONSCRYPT.label(), Contender.CONSCRYPT.label(), true, 1.05);
    }

    /** Later JDKs are faster themselves, which leaves Conscrypt less to gain. */
    private static Target gain(String measure, double onJava17, double later) {
        double bound = Runtime.version().feature() == 17 ? onJava17 : later;
        return new Target(measure, BOOT.label(), Contender.STARTER_ON_CONSCRYPT.label(), false, bound);
    }

    private static Target scale(Scenario scenario) {
        return new Target(scenario.key(), Scale.MANY, Scale.ONE, true, 1.1);
    }
}
