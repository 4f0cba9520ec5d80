package dev.jsse.benchmarks;

import static dev.jsse.benchmarks.Contender.BOOT;
import static dev.jsse.benchmarks.Contender.JSSE;
import static dev.jsse.benchmarks.Contender.STARTER;

import java.util.List;
import java.util.Locale;

/** An upper bound on one row's cost divided by another's. */
record Target(String measure, String row, String base, double bound) {

    static final List<Server> CONSCRYPT_SERVERS = List.of(Server.TOMCAT, Server.JETTY, Server.UNDERTOW);

    static final List<Target> ALL = List.of(
            besideJsse(Scenario.FULL_P256, 1.03),
            besideJsse(Scenario.FULL_RSA, 1.03),
            besideJsse(Scenario.RESUMED, 1.03),
            besideJsse(Scenario.MUTUAL, 1.03),
            besideJsse(Scenario.CLIENT, 1.03),
            new Target("all-clients", AllClientsTrials.ROUTED, JSSE.label(), 1.05),
            new Target("all-clients", AllClientsTrials.MANY_HOSTS, AllClientsTrials.ROUTED, 1.05),
            new Target("all-clients", AllClientsTrials.PASSED_ON, JSSE.label(), 1.03),
            besideJsse(Scenario.SOCKET, 1.03),
            // "The same", as nearly as noise lets one tell.
            besideJsse(Scenario.BULK, 1.02),
            besideConscrypt("tomcat-conscrypt"),
            besideConscrypt("jetty-conscrypt"),
            besideConscrypt("undertow-conscrypt"),
            new Target("netty", Libraries.TCNATIVE.row(STARTER), Libraries.TCNATIVE.row(BOOT), 1.03),
            new Target("audit-connections", AuditCost.ON, AuditCost.OFF, 1.05),
            new Target("audit-requests", AuditCost.ON, AuditCost.OFF, 1.05),
            scale(Scenario.SNI),
            scale(Scenario.CAS),
            scale(Scenario.CRL),
            new Target("crl-heap", STARTER.label(), LargeCrls.LIMIT, 1),
            new Target("same-name", SameNameCas.HUNDRED, SameNameCas.TEN, 15),
            new Target("same-name-no-ids", SameNameCas.HUNDRED, SameNameCas.TEN, 15),
            new Target("same-name-refusal", STARTER.label(), JSSE.label(), 3),
            new Target("same-name-refusal-no-ids", STARTER.label(), JSSE.label(), 3),
            new Target("sni-reload", KeyLoading.ONE_CHANGED, KeyLoading.WHOLE_LOAD, 0.1),
            new Target("sni-reload-directory", KeyLoading.ONE_CHANGED, KeyLoading.WHOLE_LOAD, 0.1),
            new Target("failing-poll", KeyLoading.BAD_FILE, KeyLoading.GOOD_FILES, 3),
            // Linear, with room for the processor's caches.
            new Target("health", KeyLoading.TENFOLD, KeyLoading.USUAL, 15),
            new Target("wrong-key-password", STARTER.label(), JSSE.label(), 3),
            new Target("create-key-store", STARTER.label(), JSSE.label(), 3),
            new Target("pem-order", KeyLoading.SHUFFLED, KeyLoading.ORDERED, 3),
            new Target("create-context", STARTER.label(), JSSE.label(), 2),
            new Target("create-context-jvm", STARTER.label(), JSSE.label(), 2),
            new Target("start-tomcat", STARTER.label(), BOOT.label(), 1.2),
            new Target("start-jetty", STARTER.label(), BOOT.label(), 1.2));

    String judge(Table table) {
        Spread ratio = table.ratio(row, base);
        boolean held = ratio.median() <= bound;
        return String.format(
                Locale.ROOT,
                "  %-18s %-48s %s  at most %.2f  %s",
                measure,
                row + " / " + base,
                ratio,
                bound,
                held ? "held" : "MISSED");
    }

    private static Target besideJsse(Scenario scenario, double bound) {
        return new Target(scenario.key(), STARTER.label(), JSSE.label(), bound);
    }

    private static Target besideConscrypt(String measure) {
        return new Target(measure, Contender.STARTER_ON_CONSCRYPT.label(), Contender.CONSCRYPT.label(), 1.05);
    }

    private static Target scale(Scenario scenario) {
        return new Target(scenario.key(), Scale.MANY, Scale.ONE, 1.1);
    }
}
