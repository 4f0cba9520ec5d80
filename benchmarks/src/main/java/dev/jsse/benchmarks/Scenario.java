package dev.jsse.benchmarks;

import dev.jsse.benchmarks.Contender.Role;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.SSLContext;

/** The measures that are taken in one JVM. The other end is always plain JSSE, and is not timed. */
public enum Scenario {
    FULL_P256("a full handshake with a P-256 key, server's CPU"),
    FULL_RSA("a full handshake with an RSA-2048 key, server's CPU"),
    RESUMED("a resumed handshake, server's CPU"),
    MUTUAL("a full handshake with a client certificate, server's CPU"),
    CLIENT("a full handshake with a P-256 server, client's CPU"),
    ALL_CLIENTS("a library's full handshake with a P-256 server, client's CPU"),
    SOCKET("a full handshake with a P-256 key on an accepted socket, server's CPU"),
    ENGINE("a new engine"),
    BULK("16,000 bytes read and written back, server's CPU"),
    SNI("a full handshake with 1,000 certificates to choose from by name, server's CPU"),
    CAS("a handshake with a client certificate and 1,500 trusted CAs, server's CPU"),
    CRL("a handshake with a client certificate and a CRL of 100,000 entries, server's CPU");

    private final String title;

    Scenario(String title) {
        this.title = title;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Table table() {
        return new Table(title, "us", isScale() ? Scale.ONE : Contender.JSSE.label());
    }

    List<Libraries> libraries() {
        return this == FULL_P256 || this == FULL_RSA
                ? List.of(Libraries.NONE, Libraries.CORRETTO)
                : List.of(Libraries.NONE);
    }

    Map<String, Trial> trials(Path folder) throws Exception {
        if (this == ALL_CLIENTS) {
            return new AllClientsTrials().trials(folder);
        }
        if (isScale()) {
            return Scale.trials(this, folder);
        }
        Map<String, Trial> trials = new LinkedHashMap<>();
        // Ours goes first: where it installs the Corretto provider, the others have it as if installed by hand.
        trials.put(Contender.STARTER.label(), trial(Contender.STARTER, folder));
        for (Contender contender : Contender.WITH_TLS) {
            if (contender != Contender.STARTER) {
                trials.put(contender.label(), trial(contender, folder));
            }
        }
        boolean onJdk = "off".equals(System.getProperty("ssl.native-crypto"));
        if (onJdk && (this == FULL_P256 || this == FULL_RSA || this == BULK)) {
            for (Contender contender : Contender.WITH_CONSCRYPT) {
                trials.put(contender.label(), trial(contender, folder));
            }
        }
        return trials;
    }

    private boolean isScale() {
        return this == SNI || this == CAS || this == CRL;
    }

    private Trial trial(Contender contender, Path folder) throws Exception {
        Path trust = folder.resolve(Pki.TRUST);
        Path serverKeys = folder.resolve(this == FULL_RSA ? Pki.RSA : Pki.P256);
        Path clientKeys = folder.resolve(Pki.CLIENT);
        if (this == CLIENT) {
            return Trials.client(contender.context(Role.CLIENT, clientKeys, trust), JsseContexts.of(serverKeys, trust));
        }
        SSLContext server = contender.context(this == MUTUAL ? Role.MUTUAL_SERVER : Role.SERVER, serverKeys, trust);
        SSLContext client = JsseContexts.of(clientKeys, trust);
        return switch (this) {
            case SOCKET -> Trials.socket(server, client);
            case ENGINE -> Trials.engine(server);
            case BULK -> Trials.bulk(server, client);
            default -> Trials.server(server, client, () -> "localhost", this == MUTUAL, this == RESUMED);
        };
    }
}
