package dev.jsse.benchmarks;

import dev.jsse.NativeCrypto;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Takes the chosen measures, and prints each contender's figures and then the targets. */
public final class Main {

    private Main() {}

    /** Takes a folder to work in, and {@code all} or the names of measures with commas between. */
    public static void main(String[] arguments) throws Exception {
        // The measures that run in this JVM are on the JDK's cryptography.
        NativeCrypto.OFF.apply();
        Path folder = Path.of(arguments[0]).toAbsolutePath();
        Forks forks = new Forks(folder);
        Map<String, Callable<List<Table>>> measures = new LinkedHashMap<>();
        measures.put("trust-load", () -> List.of(forks.trustLoad(Pki.FEW_CAS), forks.trustLoad(Pki.MANY_CAS)));
        measures.put("crl-heap", () -> List.of(LargeCrls.heap(folder)));
        measures.put("crl-replace", () -> List.of(LargeCrls.replace(folder, false), LargeCrls.replace(folder, true)));
        for (boolean keyIds : List.of(true, false)) {
            SameNameCas cas = new SameNameCas(keyIds);
            String suffix = keyIds ? "" : "-no-ids";
            measures.put("same-name" + suffix, () -> List.of(cas.firstHandshake()));
            measures.put("same-name-refusal" + suffix, () -> List.of(cas.refusal()));
        }
        measures.put("jetty", () -> List.of(Loopback.jetty(folder)));
        measures.put("netty", () -> List.of(Loopback.netty(folder)));
        measures.put("audit-connections", () -> List.of(AuditCost.measure(folder, 1)));
        measures.put("audit-requests", () -> List.of(AuditCost.measure(folder, AuditCost.KEPT_ALIVE)));
        for (Server server : Target.CONSCRYPT_SERVERS) {
            measures.put(server.key() + "-conscrypt", () -> List.of(Loopback.onConscrypt(folder, server)));
        }
        new KeyLoading(folder).measures().forEach((name, measure) -> measures.put(name, () -> List.of(measure.call())));
        measures.put("start-tomcat", () -> StartUp.measure(folder, Server.TOMCAT));
        measures.put("start-jetty", () -> StartUp.measure(folder, Server.JETTY));

        List<String> known = Stream.concat(Stream.of(Scenario.values()).map(Scenario::key), measures.keySet().stream())
                .toList();
        List<String> chosen = arguments[1].equals("all") ? known : List.of(arguments[1].split(",", -1));
        if (!known.containsAll(chosen)) {
            System.err.println("Choose all, or some of " + String.join(",", known));
            System.exit(2);
        }
        System.out.printf(
                "Java %s, %s %s, %d cores. Each ratio is the median of paired rounds, with their middle half.%n",
                Runtime.version(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors());
        Pki.write(folder);
        Map<String, Table> results = new LinkedHashMap<>();
        BiConsumer<String, Table> report = (name, table) -> {
            System.out.printf("%n%s: %s", name, table.format());
            results.putIfAbsent(name, table);
        };
        forks.inMemory(Stream.of(Scenario.values())
                        .filter(scenario -> chosen.contains(scenario.key()))
                        .toList())
                .forEach((scenario, table) -> report.accept(scenario.key(), table));
        for (Map.Entry<String, Callable<List<Table>>> measure : measures.entrySet()) {
            if (chosen.contains(measure.getKey())) {
                measure.getValue().call().forEach(table -> report.accept(measure.getKey(), table));
            }
        }
        System.out.printf("%nTargets%n");
        for (Target target : Target.ALL) {
            Table table = results.get(target.measure());
            if (table != null) {
                System.out.println(target.judge(table));
            }
        }
    }
}
