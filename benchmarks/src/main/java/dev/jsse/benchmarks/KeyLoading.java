package dev.jsse.benchmarks;

import dev.jsse.KeyStoreParameters;
import dev.jsse.RevocationParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;

/** Loading, reloading and choosing keys at scale, in the CPU time of the one thread that does it. */
final class KeyLoading {

    static final String WHOLE_LOAD = "the whole load";
    static final String ONE_CHANGED = "one key changed";
    static final String GOOD_FILES = "good files";
    static final String BAD_FILE = "one bad file";
    static final String ORDERED = "in order";
    static final String SHUFFLED = "shuffled";
    static final String USUAL = "the usual size";
    static final String TENFOLD = "ten times that";

    private static final int SNI_KEYS = 5_000;
    private static final int ROUNDS = 3;

    /** As many as lie between two tries of a reload that keeps failing. */
    private static final int POLLS = 32;

    private interface Work {
        void run() throws Exception;
    }

    private interface Sized {
        Work prepare(int size) throws Exception;
    }

    @EnableAutoConfiguration
    static class NoBeans {}

    private final Path folder;
    private final ManyKeys keys;

    KeyLoading(Path folder) {
        this.folder = folder;
        this.keys = new ManyKeys(folder);
    }

    Map<String, Callable<Table>> measures() {
        Map<String, Callable<Table>> measures = new LinkedHashMap<>();
        measures.put("sni-reload", () -> oneKeyChanges("5,000 stores", keys.stores(SNI_KEYS)));
        measures.put(
                "sni-reload-directory",
                () -> oneKeyChanges("A directory of 5,000 keys", identity(keys.directory(SNI_KEYS), null)));
        measures.put("failing-poll", this::failingPoll);
        measures.put("health", () -> tenfold("A health check, from 500 keys", 500, 100, this::health));
        measures.put("wrong-key-password", this::wrongKeyPassword);
        measures.put("create-key-store", this::createKeyStore);
        measures.put("pem-order", this::pemOrder);
        measures.put("create-context", () -> createContext(caFile()));
        measures.put("create-context-jvm", () -> createContext(null));
        measures.put(
                "load-directory",
                () -> tenfold(
                        "A directory, from 100 keys",
                        100,
                        1,
                        size -> identity(keys.directory(size), null)::createSSLContext));
        for (String type : List.of("PKCS12", "JKS")) {
            measures.put(
                    "load-" + type.toLowerCase(Locale.ROOT),
                    () -> tenfold(
                            type + ", from 30 keys",
                            30,
                            1,
                            size -> identity(keys.store(type, size), Pki.PASSWORD)::createSSLContext));
        }
        measures.put(
                "poll",
                () -> tenfold("A poll, from 100 key files", 100, 20, size -> reloader(keys.stores(size))::poll));
        measures.put(
                "client-keys", () -> tenfold("A mutual handshake, from 50 client keys", 50, 100, this::clientKeys));
        measures.put(
                "unknown-sni",
                () -> tenfold("A handshake for an unknown name, from 100 keys", 100, 100, this::unknownName));
        return measures;
    }

    private Table oneKeyChanges(String title, SSLContextParameters parameters) throws Exception {
        MaterialReloader reloader = reloader(parameters);
        Path file = ManyKeys.file(keys.directory(SNI_KEYS), SNI_KEYS - 1);
        return compare(title, 1, WHOLE_LOAD, parameters::createSSLContext, ONE_CHANGED, () -> {
            Object before = reloader.current();
            ManyKeys.write(file, keys.issue(SNI_KEYS - 1));
            reloader.poll();
            require(!before.equals(reloader.current()), "The new key is not in use");
        });
    }

    private Table failingPoll() throws Exception {
        Random random = new Random(1);
        List<BigInteger> serials = Stream.generate(() -> new BigInteger(127, random))
                .limit(326_000)
                .toList();
        Path crl = TestFiles.write(
                folder.resolve("large.crl"), keys.ca().crl(Instant.now().plus(Duration.ofDays(1)), serials));
        MaterialReloader good = besideCrl("good.pem", crl);
        MaterialReloader bad = besideCrl("bad.pem", crl);
        TestFiles.write(folder.resolve("bad.pem"), "half written");
        bad.poll();
        require(Objects.requireNonNull(bad.lastReload()).failure() != null, "The reload did not fail");
        return compare(
                "A poll beside a CRL of " + Files.size(crl) + " bytes",
                POLLS,
                GOOD_FILES,
                good::poll,
                BAD_FILE,
                bad::poll);
    }

    private MaterialReloader besideCrl(String keyFile, Path crl) {
        SSLContextParameters parameters = TestFiles.parameters(
                TestFiles.store(ManyKeys.write(folder.resolve(keyFile), keys.issue(0)), null), caStore());
        RevocationParameters revocation = new RevocationParameters();
        revocation.getCrls().add(crl.toString());
        Objects.requireNonNull(parameters.getTrustManagers()).setRevocation(revocation);
        return reloader(parameters);
    }

    /** The check behind the health indicator, without the actuator's own work. */
    private Work health(int size) throws Exception {
        ContextRegistry contexts = new SpringApplicationBuilder(NoBeans.class)
                .web(WebApplicationType.NONE)
                .bannerMode(Banner.Mode.OFF)
                .run(
                        "--logging.level.root=warn",
                        "--ssl.config.reload.enabled=false",
                        "--ssl.config.key-managers.key-store.resource=" + keys.directory(size))
                .getBean(ContextRegistry.class);
        Class<?> type = Class.forName("dev.jsse.spring.boot.internal.diagnostics.HealthCheck");
        Constructor<?> constructor = type.getDeclaredConstructor(ContextRegistry.class, Duration.class);
        Method check = type.getDeclaredMethod("check");
        constructor.setAccessible(true);
        check.setAccessible(true);
        Object health = constructor.newInstance(contexts, null);
        return () -> check.invoke(health);
    }

    private Table wrongKeyPassword() throws Exception {
        Path file = keys.store("PKCS12", 500);
        SSLContextParameters parameters = identity(file, Pki.PASSWORD);
        Objects.requireNonNull(parameters.getKeyManagers()).setKeyPassword("wrong");
        return besideJsse(
                "Refusing a key password, beside opening all 500 keys",
                1,
                () -> {
                    KeyStore store = KeyStore.getInstance(file.toFile(), Pki.PASSWORD.toCharArray());
                    for (String alias : Collections.list(store.aliases())) {
                        store.getKey(alias, Pki.PASSWORD.toCharArray());
                    }
                },
                () -> {
                    try {
                        parameters.createSSLContext();
                        require(false, "The wrong password was accepted");
                    } catch (TlsConfigurationException e) {
                        require(e.getProblem().contains("key password"), e.getProblem());
                    }
                });
    }

    private Table createKeyStore() throws Exception {
        Path file = keys.store("PKCS12", 100);
        KeyStoreParameters store = TestFiles.store(file, Pki.PASSWORD);
        return besideJsse(
                "A PKCS#12 store of 100 keys",
                10,
                () -> KeyStore.getInstance(file.toFile(), Pki.PASSWORD.toCharArray()),
                store::createKeyStore);
    }

    private Table pemOrder() throws Exception {
        List<TestCertificate> sites = new ArrayList<>(keys.first(100));
        String privateKeys = sites.stream().map(TestCertificate::keyPem).collect(Collectors.joining());
        Path ordered = TestFiles.write(folder.resolve("ordered.pem"), privateKeys + chains(sites));
        Collections.shuffle(sites, new Random(1));
        Path shuffled = TestFiles.write(folder.resolve("shuffled.pem"), privateKeys + chains(sites));
        return compare(
                "A PEM file of 100 keys",
                1,
                ORDERED,
                identity(ordered, null)::createSSLContext,
                SHUFFLED,
                identity(shuffled, null)::createSSLContext);
    }

    private static String chains(List<TestCertificate> sites) {
        return sites.stream().map(TestCertificate::chainPem).collect(Collectors.joining());
    }

    private static Table createContext(@Nullable Path ca) throws Exception {
        SSLContextParameters parameters = TestFiles.parameters(null, ca == null ? null : TestFiles.store(ca, null));
        Work byHand = ca == null
                ? () -> SSLContext.getInstance("TLS").init(null, null, null)
                : () -> JsseContexts.trusting(ca);
        return besideJsse(
                "A context that trusts " + (ca == null ? "the JVM's CAs" : "one CA"),
                5_000,
                byHand,
                parameters::createSSLContext);
    }

    private Work clientKeys(int size) throws Exception {
        SSLContext client = trustingOurCa(keys.directory(size));
        SSLContext server = PlainJsse.context(keys.issue(0), keys.ca());
        return () -> {
            SSLEngine serving = server.createSSLEngine();
            serving.setNeedClientAuth(true);
            handshake(client.createSSLEngine(Pki.host(0), -1), serving);
        };
    }

    private Work unknownName(int size) throws Exception {
        SSLContext client = PlainJsse.context(null, keys.ca());
        SSLContext server = trustingOurCa(keys.directory(size));
        return () -> handshake(client.createSSLEngine("unknown.test", -1), server.createSSLEngine());
    }

    private static void handshake(SSLEngine client, SSLEngine server) throws Exception {
        Handshake.between(client, server).client().getSession().invalidate();
    }

    private SSLContext trustingOurCa(Path directory) {
        return TestFiles.parameters(TestFiles.store(directory, null), caStore()).createSSLContext();
    }

    private KeyStoreParameters caStore() {
        return TestFiles.store(caFile(), null);
    }

    private Path caFile() {
        return TestFiles.writeTrust(folder.resolve("one-ca.pem"), keys.ca());
    }

    private static SSLContextParameters identity(Path resource, @Nullable String password) {
        return TestFiles.parameters(TestFiles.store(resource, password), null);
    }

    /** With no thread of its own, so that the measuring thread does each poll. */
    private static MaterialReloader reloader(SSLContextParameters parameters) {
        return DefaultTlsContext.load(SettingsReader.context(parameters, Setting.JAVA))
                .reloader();
    }

    private static Table tenfold(String title, int usual, int repeats, Sized work) throws Exception {
        return compare(title, repeats, USUAL, work.prepare(usual), TENFOLD, work.prepare(10 * usual));
    }

    private static Table besideJsse(String title, int repeats, Work jsse, Work ours) throws Exception {
        return compare(title, repeats, Contender.JSSE.label(), jsse, Contender.STARTER.label(), ours);
    }

    /** The first round only warms up. */
    private static Table compare(String title, int repeats, String base, Work baseWork, String other, Work otherWork)
            throws Exception {
        Table table = new Table(title, "us", base);
        for (int round = 0; round <= ROUNDS; round++) {
            double baseMicros = micros(baseWork, repeats);
            double otherMicros = micros(otherWork, repeats);
            if (round > 0) {
                table.add(base, baseMicros);
                table.add(other, otherMicros);
            }
        }
        return table;
    }

    private static double micros(Work work, int repeats) throws Exception {
        long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        for (int i = 0; i < repeats; i++) {
            work.run();
        }
        return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before) / 1000.0 / repeats;
    }

    private static void require(boolean condition, String failure) {
        if (!condition) {
            throw new IllegalStateException(failure);
        }
    }
}
