package dev.jsse.internal.settings;

import dev.jsse.AcmeChallenge;
import dev.jsse.AcmeDnsParameters;
import dev.jsse.AcmeKeyType;
import dev.jsse.AcmeParameters;
import dev.jsse.ExternalAccountParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.HostName;
import dev.jsse.internal.IpAddresses;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.net.IDN;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads {@link AcmeParameters}. */
final class AcmeReader {

    private static final Map<String, String> KNOWN_DIRECTORIES = Map.of(
            "letsencrypt", "https://acme-v02.api.letsencrypt.org/directory",
            "letsencrypt-staging", "https://acme-staging-v02.api.letsencrypt.org/directory");
    private static final String DIRECTORY_FIX =
            "Write letsencrypt, letsencrypt-staging, or the https URL of your CA's ACME directory.";
    private static final int LONGEST_NAME = 253;
    private static final int LONGEST_COMMON_NAME = 64;

    private AcmeReader() {}

    /** The context's other keys, which may be none, with the ordered one behind them. */
    static @Nullable KeySettings addTo(
            @Nullable KeySettings keys,
            SSLContextParameters context,
            SettingsScope parent,
            @Nullable DevDirectory dev) {
        AcmeParameters bean = context.getAcme();
        if (bean == null) {
            return keys;
        }
        AcmeSettings acme = read(bean, parent.enter("acme", bean));
        if (dev != null) {
            throw dev.setting()
                    .error(
                            "Development certificates and " + acme + " both give an identity.",
                            "Turn the first off, or remove the second.");
        }
        if (keys == null) {
            return new KeySettings(acme.setting(), List.of(), null, null, null, null, acme);
        }
        KeySettings.Alias alias = keys.alias();
        if (alias != null) {
            throw alias.setting()
                    .error(
                            "With one key to present, the certificate of " + acme + " would never be used.",
                            "Remove the alias. The client's server name (SNI) then selects the certificate.");
        }
        return new KeySettings(
                keys.setting(), keys.stores(), keys.keyPassword(), keys.provider(), keys.algorithm(), null, acme);
    }

    private static AcmeSettings read(AcmeParameters bean, SettingsScope scope) {
        Setting setting = scope.setting();
        AcmeChallenge challenge = scope.choice("challenge", bean.getChallenge(), AcmeChallenge.TLS_ALPN_01);
        List<String> domains = domains(bean, challenge, scope);
        URI directory = directory(scope.text("directory", bean.getDirectory()), setting.child("directory"));
        boolean acceptTerms = scope.flag("acceptTerms", bean.getAcceptTerms(), false);
        if (!acceptTerms && KNOWN_DIRECTORIES.containsValue(directory.toString())) {
            throw setting.child("acceptTerms")
                    .error(
                            "Let's Encrypt issues certificates only to those who accept its terms.",
                            "Read them at https://letsencrypt.org/repository/ and, if you accept them,"
                                    + " set this to true.");
        }
        boolean commonName = scope.flag("commonName", bean.getCommonName(), false);
        if (commonName && domains.get(0).length() > LONGEST_COMMON_NAME) {
            throw setting.child("commonName")
                    .error(
                            "A common name holds at most 64 characters, and the first domain has more.",
                            "List a shorter domain first.");
        }
        ExternalAccountParameters account = bean.getExternalAccount();
        return new AcmeSettings(
                setting,
                domains,
                directory,
                acceptTerms,
                email(scope.text("email", bean.getEmail()), setting.child("email")),
                storage(bean, scope),
                challenge,
                httpPort(scope.text("httpPort", bean.getHttpPort()), challenge, setting),
                dns(bean.getDns(), challenge, scope),
                scope.choice("keyType", bean.getKeyType(), AcmeKeyType.EC_P256),
                commonName,
                scope.text("preferredChain", bean.getPreferredChain()),
                scope.text("profile", bean.getProfile()),
                account == null ? null : externalAccount(account, scope.enter("externalAccount", account)),
                scope.resource("trust", bean.getTrust()));
    }

    private static @Nullable AcmeDnsSettings dns(
            @Nullable AcmeDnsParameters bean, AcmeChallenge challenge, SettingsScope scope) {
        if (challenge == AcmeChallenge.DNS_01) {
            AcmeDnsParameters dns = Objects.requireNonNullElseGet(bean, AcmeDnsParameters::new);
            return AcmeDnsReader.read(dns, scope.enter("dns", dns));
        }
        if (bean != null) {
            throw scope.child("dns")
                    .error(
                            "The challenge is " + challenge + ", which has no use for these settings.",
                            "Set " + scope.child("challenge") + " to dns-01, or remove them.");
        }
        return null;
    }

    private static List<String> domains(AcmeParameters bean, AcmeChallenge challenge, SettingsScope scope) {
        Setting setting = scope.child("domains");
        List<String> domains = scope.names("domains", bean.getDomains()).stream()
                .map(name -> identifier(name, challenge, scope.setting()))
                .distinct()
                .toList();
        if (domains.isEmpty()) {
            throw setting.error("No name is given for the certificate.", "List the DNS names of this server.");
        }
        return domains;
    }

    private static String identifier(String name, AcmeChallenge challenge, Setting acme) {
        Setting setting = acme.child("domains");
        String quoted = "'" + Text.printable(name) + "'";
        Optional<String> address = IpAddresses.canonical(name);
        if (address.isPresent()) {
            if (challenge == AcmeChallenge.DNS_01) {
                throw setting.error(
                        quoted + " is an IP address, which dns-01 can't validate.",
                        "Remove it, or set " + acme.child("challenge") + " to tls-alpn-01 or http-01.");
            }
            return address.get();
        }
        if (!name.startsWith("*.")) {
            return dnsName(name, quoted, setting);
        }
        if (challenge != AcmeChallenge.DNS_01) {
            throw setting.error(
                    quoted + " is a wildcard, which a CA issues only after a dns-01 challenge.",
                    "Set " + acme.child("challenge") + " to dns-01 and fill in " + acme.child("dns")
                            + ", or list each name.");
        }
        return "*." + dnsName(name.substring(2), quoted, setting);
    }

    private static String dnsName(String name, String quoted, Setting setting) {
        String ascii;
        try {
            ascii = IDN.toASCII(name, IDN.USE_STD3_ASCII_RULES).toLowerCase(Locale.ROOT);
        } catch (IllegalArgumentException e) {
            ascii = "";
        }
        if (ascii.isEmpty()
                || ascii.endsWith(".")
                || ascii.length() > LONGEST_NAME
                || new HostName(ascii).isAddress()) {
            throw setting.error(
                    quoted + " is not a DNS name or an IP address.",
                    "Write shop.example.com, *.example.com or 192.0.2.1, with no scheme, port or final dot.");
        }
        // Java follows IDNA 2003, which turns these into another name than the one that was registered.
        if (name.matches("(?s).*[\\u00df\\u03c2\\u200c\\u200d].*")) {
            throw setting.error(quoted + " has two ASCII forms.", "Write the one that you mean, beginning with xn--.");
        }
        return ascii;
    }

    /** The value is not quoted, since a URL may hold a password. */
    private static URI directory(@Nullable String value, Setting setting) {
        if (value == null) {
            throw setting.error("No CA is chosen, and there is no default.", DIRECTORY_FIX);
        }
        URI url;
        try {
            url = new URI(KNOWN_DIRECTORIES.getOrDefault(value.toLowerCase(Locale.ROOT), value));
        } catch (URISyntaxException e) {
            url = URI.create("");
        }
        if (!"https".equals(url.getScheme()) || url.getHost() == null) {
            throw setting.error("This is neither a known CA nor an https URL.", DIRECTORY_FIX);
        }
        if (url.getRawUserInfo() != null) {
            throw setting.error(
                    "ACME has no use for a user or password in the URL.",
                    "Remove them. A CA's credentials go in " + setting.spell("externalAccount") + ".");
        }
        return url;
    }

    private static @Nullable String email(@Nullable String value, Setting setting) {
        if (value != null && !value.matches("[\\w.+'=-]+@[A-Za-z0-9.-]+")) {
            throw setting.error(
                    "'" + Text.printable(value) + "' is not one e-mail address.", "Write one such as ops@example.com.");
        }
        return value;
    }

    private static Path storage(AcmeParameters bean, SettingsScope scope) {
        Setting setting = scope.child("storage");
        String value = scope.text("storage", bean.getStorage());
        if (value == null && bean.getStorage() != null) {
            // Most often a variable that was not set. Each new container would then order again.
            throw setting.error("The value is empty.", "Name a folder, or remove the setting.");
        }
        try {
            return Path.of(Objects.requireNonNullElse(value, ".acme"))
                    .toAbsolutePath()
                    .normalize();
        } catch (InvalidPathException e) {
            throw setting.error("'" + Text.printable(e.getInput()) + "' is not a path.", "Name a folder.", e);
        }
    }

    private static int httpPort(@Nullable String value, AcmeChallenge challenge, Setting acme) {
        if (value == null) {
            return 80;
        }
        if (challenge != AcmeChallenge.HTTP_01) {
            throw acme.child("httpPort")
                    .error(
                            "The challenge is " + challenge + ", which has no use for this port.",
                            "Set " + acme.child("challenge") + " to http-01, or remove the port.");
        }
        if (!value.matches("[1-9]\\d{0,4}") || Integer.parseInt(value) > 65535) {
            throw acme.child("httpPort")
                    .error(
                            "'" + Text.printable(value) + "' is not a port that a CA could be led to.",
                            "Write a number from 1 to 65535.");
        }
        return Integer.parseInt(value);
    }

    private static AcmeSettings.ExternalAccount externalAccount(ExternalAccountParameters bean, SettingsScope scope) {
        String keyId = scope.text("keyId", bean.getKeyId());
        String macKey = scope.secret("macKey", bean.getMacKey());
        if (keyId == null || macKey == null || macKey.isBlank()) {
            throw scope.child(keyId == null ? "keyId" : "macKey")
                    .error("An external account needs both a key id and a MAC key.", "Copy both from the CA.");
        }
        String key = macKey.strip().replace('+', '-').replace('/', '_').replaceFirst("={1,2}$", "");
        if (!key.matches("[\\w-]+") || key.length() % 4 == 1) {
            throw scope.child("macKey")
                    .error("The value is not in base64url.", "Copy the key exactly as the CA gives it.");
        }
        return new AcmeSettings.ExternalAccount(keyId, key);
    }
}
