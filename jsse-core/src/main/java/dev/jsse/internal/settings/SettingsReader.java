package dev.jsse.internal.settings;

import dev.jsse.ClientAuthentication;
import dev.jsse.DevCertificatesParameters;
import dev.jsse.FilterParameters;
import dev.jsse.KeyManagersParameters;
import dev.jsse.KeyStoreParameters;
import dev.jsse.ReloadParameters;
import dev.jsse.SSLContextClientParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.SSLContextServerParameters;
import dev.jsse.SecureRandomParameters;
import dev.jsse.TrustManagersParameters;
import dev.jsse.internal.HostName;
import dev.jsse.internal.JvmTrustStore;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads parameter beans without changing them: placeholders are resolved, values parsed and conflicts refused. */
public final class SettingsReader {

    /** How long a load waits for the first material of a source, unless a context says otherwise. */
    public static final Duration SOURCE_TIMEOUT = Duration.ofSeconds(30);

    private static final Duration DEFAULT_INTERVAL = Duration.ofSeconds(5);

    private SettingsReader() {}

    public static ContextSettings context(SSLContextParameters bean, Setting root) {
        return context(bean, root, false);
    }

    /** A global context is an application's context for every destination. */
    public static ContextSettings context(SSLContextParameters bean, Setting root, boolean global) {
        SettingsScope scope = SettingsScope.root(bean, root);
        DevDirectory dev = devDirectory(bean.getDevCertificates(), scope);
        SourceSettings spiffe = SpiffeReader.read(bean.getSpiffe(), scope);
        TrustManagersParameters trust =
                Objects.requireNonNullElseGet(bean.getTrustManagers(), TrustManagersParameters::new);
        SecureRandomParameters random = bean.getSecureRandom();
        PolicySettings shared = PolicyReader.read(bean, scope);
        ContextSettings.Client client = client(
                Objects.requireNonNullElseGet(bean.getClientParameters(), SSLContextClientParameters::new),
                scope,
                shared,
                global,
                spiffe != null);
        ContextSettings.Server server = server(bean.getServerParameters(), scope, shared);
        ContextSettings settings = new ContextSettings(
                root,
                scope.text("provider", bean.getProvider()),
                Objects.requireNonNullElse(scope.text("secureSocketProtocol", bean.getSecureSocketProtocol()), "TLS"),
                random == null ? null : random(random, scope.enter("secureRandom", random)),
                SpiffeReader.identity(spiffe, AcmeReader.addTo(identity(bean, scope, dev), bean, scope, dev)),
                MaterialReader.trust(
                        trust,
                        scope.enter("trustManagers", trust),
                        spiffe != null ? List.of(spiffe.asStore()) : dev == null ? List.of() : List.of(dev.trust()),
                        !server.allowedPeers().names().isEmpty()),
                shared,
                client,
                server,
                reload(Objects.requireNonNullElseGet(bean.getReload(), ReloadParameters::new), scope),
                dev,
                hosts(bean, root),
                sourceTimeout(bean, scope));
        // In Java and XML, no trust means the JVM's, as Camel documents.
        if (root.dashed()
                && trust.getIncludeDefaultTrust() == null
                && server.clientAuthentication() != ClientAuthentication.NONE
                && settings.trust().admitsAnyClientOfJvmCas()
                && !JvmTrustStore.isNamed()) {
            throw server.policy()
                    .setting()
                    .child("clientAuthentication")
                    .error(
                            "No trust is configured, so a client with a certificate from any public CA would be"
                                    + " admitted.",
                            "Set "
                                    + settings.trust()
                                            .setting()
                                            .child("keyStore")
                                            .child("resource")
                                    + " to your clients' CA. To use the JVM's CAs, list the clients in "
                                    + server.allowedPeers().setting() + ", or set "
                                    + settings.trust().setting().child("includeDefaultTrust") + " to true.");
        }
        return settings;
    }

    private static Duration sourceTimeout(SSLContextParameters bean, SettingsScope scope) {
        Duration timeout =
                Objects.requireNonNullElse(scope.duration("sourceTimeout", bean.getSourceTimeout()), SOURCE_TIMEOUT);
        if (timeout.isZero()) {
            throw scope.child("sourceTimeout").error("No source could answer in time.", "Write a time such as 30s.");
        }
        return timeout;
    }

    public static List<HostPattern> hosts(SSLContextParameters bean, Setting root) {
        Setting hosts = root.child("hosts");
        return SettingsScope.root(bean, root).names(hosts, bean.getHosts()).stream()
                .map(entry -> HostPattern.parse(hosts, entry))
                .toList();
    }

    /** Null if there is no store. */
    public static @Nullable KeySettings keys(KeyManagersParameters bean) {
        return MaterialReader.keys(bean, SettingsScope.root(bean, Setting.JAVA.child("keyManagers")), null);
    }

    public static TrustSettings trust(TrustManagersParameters bean) {
        return MaterialReader.trust(
                bean, SettingsScope.root(bean, Setting.JAVA.child("trustManagers")), List.of(), false);
    }

    public static StoreSettings store(KeyStoreParameters bean) {
        return MaterialReader.store(bean, SettingsScope.root(bean, Setting.JAVA.child("keyStore")));
    }

    /** One of a filter's two lists. */
    public static List<Pattern> patterns(FilterParameters bean, String name, List<String> raw) {
        return PolicyReader.compile(name, raw, SettingsScope.root(bean, Setting.JAVA.child("filter")));
    }

    public static RandomSettings random(SecureRandomParameters bean) {
        return random(bean, SettingsScope.root(bean, Setting.JAVA.child("secureRandom")));
    }

    private static RandomSettings random(SecureRandomParameters bean, SettingsScope scope) {
        return new RandomSettings(
                scope.setting(),
                scope.text("algorithm", bean.getAlgorithm()),
                scope.text("provider", bean.getProvider()));
    }

    private static @Nullable KeySettings identity(
            SSLContextParameters bean, SettingsScope scope, @Nullable DevDirectory dev) {
        String name = scope.text("certAlias", bean.getCertAlias());
        KeySettings.Alias alias = name == null ? null : new KeySettings.Alias(scope.child("certAlias"), name);
        KeyManagersParameters managers = bean.getKeyManagers();
        KeySettings keys =
                managers == null ? null : MaterialReader.keys(managers, scope.enter("keyManagers", managers), alias);
        Setting keysSetting = scope.child("keyManagers");
        if (keys != null && dev != null) {
            throw dev.setting()
                    .error(
                            "Development certificates and " + keysSetting + " both give an identity.",
                            "Turn the first off, or remove the second.");
        }
        if (keys != null) {
            return keys;
        }
        if (alias != null) {
            throw alias.setting()
                    .error(
                            "There is no key store in which to find the alias '" + name + "'.",
                            "Set " + keysSetting + ", or remove the alias.");
        }
        return dev == null ? null : new KeySettings(dev.setting(), dev.identities(), null, null, null, null);
    }

    private static ContextSettings.Client client(
            SSLContextClientParameters bean,
            SettingsScope parent,
            PolicySettings shared,
            boolean global,
            boolean spiffe) {
        SettingsScope scope = parent.enter("clientParameters", bean);
        List<String> names = scope.names("sniHostNames", bean.getSniHostNames()).stream()
                .map(name -> name.replaceFirst("(?<=[^.])\\.$", ""))
                .toList();
        for (String name : names) {
            if (name.endsWith(".") || !new HostName(name).isServerName()) {
                throw scope.child("sniHostNames")
                        .error(
                                "'" + name + "' is not a host name that SNI supports.",
                                "Write a DNS name, with no address, port or wildcard.");
            }
        }
        AllowedPeers peers = allowedPeers(bean.getAllowedPeers(), scope);
        boolean bySpiffeId = spiffe
                && !peers.names().isEmpty()
                && peers.names().stream().allMatch(name -> name.startsWith("spiffe://"));
        return new ContextSettings.Client(
                PolicyReader.read(bean, scope).over(shared),
                names,
                global,
                scope.flag("hostnameVerification", bean.getHostnameVerification(), !bySpiffeId),
                bySpiffeId,
                peers);
    }

    private static ContextSettings.Server server(
            @Nullable SSLContextServerParameters given, SettingsScope parent, PolicySettings shared) {
        SSLContextServerParameters bean = Objects.requireNonNullElseGet(given, SSLContextServerParameters::new);
        SettingsScope scope = parent.enter("serverParameters", bean);
        ClientAuthentication authentication =
                scope.choice("clientAuthentication", bean.getClientAuthentication(), ClientAuthentication.NONE);
        AllowedPeers peers = allowedPeers(bean.getAllowedPeers(), scope);
        if (!peers.names().isEmpty() && authentication != ClientAuthentication.REQUIRE) {
            throw peers.setting()
                    .error(
                            "A client with no certificate would get in unchecked.",
                            "Set " + scope.child("clientAuthentication") + " to require.");
        }
        return new ContextSettings.Server(
                given != null, PolicyReader.read(bean, scope).over(shared), authentication, peers);
    }

    private static AllowedPeers allowedPeers(List<String> raw, SettingsScope scope) {
        return new AllowedPeers(scope.child("allowedPeers"), scope.names("allowedPeers", raw));
    }

    private static ContextSettings.Reload reload(ReloadParameters bean, SettingsScope parent) {
        SettingsScope scope = parent.enter("reload", bean);
        Duration interval =
                Objects.requireNonNullElse(scope.duration("interval", bean.getInterval()), DEFAULT_INTERVAL);
        if (interval.toMillis() == 0) {
            throw scope.child("interval")
                    .error("The files would be read without a pause.", "Write an interval such as 5s.");
        }
        boolean enabled = scope.flag("enabled", bean.getEnabled(), true);
        return new ContextSettings.Reload(enabled, enabled && bean.getEnabled() != null, interval);
    }

    private static @Nullable DevDirectory devDirectory(@Nullable DevCertificatesParameters bean, SettingsScope parent) {
        if (bean == null) {
            return null;
        }
        SettingsScope scope = parent.enter("devCertificates", bean);
        if (!scope.flag("enabled", bean.getEnabled(), false)) {
            return null;
        }
        String directory =
                Objects.requireNonNullElse(scope.text("directory", bean.getDirectory()), DevDirectory.DEFAULT);
        try {
            return new DevDirectory(
                    scope.setting(), Path.of(directory).toAbsolutePath().normalize());
        } catch (InvalidPathException e) {
            throw scope.child("directory")
                    .error("'" + Text.printable(directory) + "' is not a path.", "Name a folder.", e);
        }
    }
}
