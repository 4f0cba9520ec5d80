package dev.jsse.internal.acme;

import dev.jsse.AcmeDnsProvider;
import dev.jsse.internal.HttpFetch;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.AcmeDnsSettings;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/**
 * Publishes and removes the TXT records of {@code dns-01}. Each is written to the storage before it is published, so
 * that whoever holds the lock next can remove what a dead process left.
 */
final class Dns01Records {

    /** The name is that of the record, after any CNAME. */
    record TxtRecord(String domain, String name, String value) {}

    private static final Duration PROVIDER_TIMEOUT = Duration.ofMinutes(2);
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);

    private final AcmeSettings settings;
    private final Setting setting;
    private final Path folder;
    private final DnsClient dns;
    private final AcmeDnsProvider provider;

    Dns01Records(AcmeSettings settings, AcmeDnsSettings dnsSettings) {
        this.settings = settings;
        this.setting = dnsSettings.setting();
        this.folder = settings.caFolder().resolve("dns-records");
        this.dns = new DnsClient(dnsSettings);
        InetSocketAddress server = dnsSettings.server();
        this.provider = server == null
                ? Objects.requireNonNull(dnsSettings.provider())
                : new Rfc2136Provider(server, dnsSettings.tsigKey(), dns);
    }

    /** The domain is without its {@code *.}, since a wildcard is validated under its parent's name. */
    TxtRecord publish(String domain, String value) throws IOException, OrderException {
        TxtRecord txt;
        try {
            txt = new TxtRecord(domain, dns.followCnames("_acme-challenge." + domain), value);
        } catch (IOException e) {
            throw lookUpFailure("The name _acme-challenge." + domain + " can't be looked up", e);
        }
        AcmeStorage.write(fileOf(txt), txt.domain() + "\n" + txt.name() + "\n" + txt.value() + "\n");
        callProvider("added to", txt, () -> {
            provider.addTxtRecord(txt.name(), txt.value());
            return txt;
        });
        AcmeLog.info(settings, "Added a TXT record to " + txt.name() + ". Waiting for the name servers to publish it.");
        return txt;
    }

    /** A CA looks once, and a record that it does not find costs the order. */
    void awaitPropagation(TxtRecord txt, Instant deadline, StopSignal stop)
            throws OrderException, InterruptedException {
        List<InetSocketAddress> servers;
        try {
            servers = dns.serversToCheck(txt.name());
        } catch (IOException e) {
            throw lookUpFailure("The name servers of " + txt.name() + " can't be looked up", e);
        }
        for (InetSocketAddress server : servers) {
            while (true) {
                String problem = DnsClient.describe(server) + " does not return the record";
                try {
                    if (DnsClient.hasTxtRecord(server, txt.name(), txt.value())) {
                        break;
                    }
                } catch (IOException e) {
                    problem = String.valueOf(e.getMessage());
                }
                if (Instant.now().isAfter(deadline)) {
                    throw new OrderException(
                            OrderFailureReason.DNS,
                            "The TXT record of " + txt.name() + " did not propagate in time: " + problem + ".",
                            "Check that this server gets the zone's updates, or name the servers to check in "
                                    + setting.child("resolvers") + ".");
                }
                stop.waitUntil(Instant.now().plus(POLL_INTERVAL));
            }
        }
    }

    /** Those of this certificate's domains. The records of another context may belong to another provider. */
    List<TxtRecord> published() throws IOException {
        List<TxtRecord> records = new ArrayList<>();
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            for (Path file : files.toList()) {
                List<String> lines = Files.readAllLines(file, StandardCharsets.ISO_8859_1);
                if (lines.size() == 3
                        && (settings.domains().contains(lines.get(0))
                                || settings.domains().contains("*." + lines.get(0)))) {
                    records.add(new TxtRecord(lines.get(0), lines.get(1), lines.get(2)));
                }
            }
        } catch (NoSuchFileException e) {
            // The holder of the lock is removing them.
        }
        return records;
    }

    /** A record that can't be removed stays in the storage for the next call. */
    void removeAll() throws IOException {
        for (TxtRecord txt : published()) {
            try {
                callProvider("removed from", txt, () -> {
                    provider.removeTxtRecord(txt.name(), txt.value());
                    return txt;
                });
                Files.deleteIfExists(fileOf(txt));
            } catch (OrderException e) {
                AcmeLog.warn(settings, e.getMessage() + " The removal will be tried again.");
            }
        }
    }

    /** Runs under a deadline, since the lock is held, and through an interrupt, since a stop must still clean up. */
    private void callProvider(String action, TxtRecord txt, Callable<TxtRecord> call) throws OrderException {
        try {
            new HttpFetch(PROVIDER_TIMEOUT, 0).run(call);
        } catch (IOException | RuntimeException e) {
            throw new OrderException(
                    OrderFailureReason.DNS,
                    "The TXT record can't be " + action + " " + txt.name() + ": " + OrderFailures.quoted(e) + ".",
                    provider instanceof Rfc2136Provider
                            ? "Check that " + setting.child("server") + " is the zone's primary, and lets the key in "
                                    + setting.child("tsigKey") + " and " + setting.child("tsigSecret")
                                    + " change this name's TXT records."
                            : "Check the bean in " + setting.child("provider") + ".");
        }
    }

    private OrderException lookUpFailure(String problem, IOException cause) {
        return new OrderException(
                OrderFailureReason.DNS,
                problem + ": " + OrderFailures.quoted(cause) + ".",
                "Check the zone, or name servers that can answer for it in " + setting.child("resolvers") + ".");
    }

    private Path fileOf(TxtRecord txt) {
        return folder.resolve(AcmeSettings.digest(txt.name() + " " + txt.value()));
    }
}
