package dev.jsse.internal.acme;

import dev.jsse.AcmeChallenge;
import dev.jsse.internal.Causes;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns ACME problems, network errors and storage errors into messages with a cause and a fix. */
final class OrderFailures {

    private static final int MAX_CHARACTERS = 1000;
    private static final int PIECE = 100;

    private final AcmeSettings settings;
    private final Setting setting;

    OrderFailures(AcmeSettings settings) {
        this.settings = settings;
        this.setting = settings.setting();
    }

    /**
     * @param type the last part of the problem's type, such as {@code caa}
     * @param domain the name whose challenge failed, or empty
     */
    OrderException refusal(String type, String words, String domain) {
        String problem = "The CA says" + (domain.isEmpty() ? "" : " of " + domain) + ": " + quoted(words) + " ("
                + Text.printable(type) + ").";
        String name = domain.isEmpty() ? "each name" : domain;
        return switch (type) {
            case "rateLimited" ->
                new OrderException(
                        OrderFailureReason.RATE_LIMITED,
                        problem,
                        "Wait. Keep " + setting.child("storage") + " on a volume that outlasts restarts and that"
                                + " replicas share, and try things out on the CA's staging directory.");
            case "dns", "unknownHost" ->
                new OrderException(
                        OrderFailureReason.DNS, problem, "Give " + name + " a DNS record, A or AAAA, for this server.");
            case "caa" ->
                new OrderException(
                        OrderFailureReason.CAA,
                        problem,
                        "Allow this CA in the CAA records of " + name + " and of its parents.");
            case "connection" ->
                new OrderException(
                        OrderFailureReason.CHALLENGE,
                        problem,
                        "Check that the DNS records of " + name + ", A and AAAA, point here, and that the firewall"
                                + " lets the CA through. " + route());
            case "externalAccountRequired" -> externalAccount(problem);
            case "invalidContact", "unsupportedContact" ->
                misconfigured(problem, "Correct " + setting.child("email") + ".");
            case "rejectedIdentifier", "unsupportedIdentifier" ->
                misconfigured(problem, "Remove the name from " + setting.child("domains") + ", or use another CA.");
            case "invalidProfile" -> misconfigured(problem, "Correct " + setting.child("profile") + ".");
            case "userActionRequired" -> misconfigured(problem, "Do as the CA asks. It may have new terms.");
            case "serverInternal" ->
                new OrderException(OrderFailureReason.UNAVAILABLE, problem, "If this lasts, ask the CA.");
            default ->
                domain.isEmpty()
                        ? other(type, problem)
                        : new OrderException(
                                OrderFailureReason.CHALLENGE,
                                problem,
                                "Another server may have answered, or none: check the DNS records of " + name
                                        + ", and the firewall. " + route());
        };
    }

    private OrderException other(String type, String problem) {
        if (!type.equals("unauthorized") && !type.equals("malformed")) {
            return new OrderException(OrderFailureReason.OTHER, problem, "See the CA's documentation.");
        }
        return misconfigured(
                problem,
                "Check "
                        + (settings.externalAccount() == null ? setting : setting.child("externalAccount"))
                        + ". If the CA has closed the account, delete " + settings.accountFile() + ".");
    }

    private String route() {
        return (settings.challenge() == AcmeChallenge.HTTP_01
                        ? "Port 80 must lead to port " + settings.httpPort() + " of this process"
                        : "Port 443 must lead, with no proxy that ends TLS, to a server that uses this context through"
                                + " its component or its SSLContext")
                + ", or of a replica with the same storage.";
    }

    OrderException externalAccount(String problem) {
        return misconfigured(
                problem, "Set " + setting.child("externalAccount") + " to the credentials that the CA gave you.");
    }

    OrderException misconfigured(String problem, String fix) {
        return new OrderException(OrderFailureReason.SETTINGS, problem, fix);
    }

    OrderException network(Throwable failure) {
        List<Throwable> causes = Causes.of(failure).toList();
        Throwable root = causes.get(causes.size() - 1);
        String words = root instanceof UnresolvedAddressException
                ? "its name is not in DNS"
                : root.getMessage() == null && causes.stream().anyMatch(ConnectException.class::isInstance)
                        ? "the connection was refused"
                        : quoted(Objects.requireNonNullElse(root.getMessage(), root.toString()));
        return new OrderException(
                OrderFailureReason.UNAVAILABLE,
                "The CA at " + host() + " can't be reached: " + words + ".",
                causes.stream().anyMatch(CertificateException.class::isInstance)
                        ? "Check the host in " + setting.child("directory") + ". For a private CA, set "
                                + setting.child("trust") + " to the root of its HTTPS."
                        : "Check " + setting.child("directory") + ", and that DNS, the firewall and any proxy"
                                + " (https.proxyHost) let this machine out. The CA may be down.");
    }

    /** For an answer that is no ACME problem. */
    OrderException unexpected(int status, Exception failure) {
        String problem = "The CA at " + host() + " gave an answer that can't be used: "
                + quoted(Objects.requireNonNullElse(failure.getMessage(), failure.toString())) + ".";
        if (status == 429) {
            return new OrderException(OrderFailureReason.RATE_LIMITED, problem, "Wait.");
        }
        return status >= 500
                ? new OrderException(OrderFailureReason.UNAVAILABLE, problem, "If this lasts, ask the CA.")
                : new OrderException(
                        OrderFailureReason.OTHER,
                        problem,
                        "Check that " + setting.child("directory") + " is an ACME directory.");
    }

    String storageProblem(IOException failure) {
        return "The folder " + settings.storage() + " can't be written or locked: " + Text.printable(failure) + ".";
    }

    String storageFix() {
        return "Let the user '" + System.getProperty("user.name") + "' write to it, on a file system that has locks"
                + " and room, or name another in " + setting.child("storage") + ".";
    }

    OrderException storage(IOException failure) {
        return new OrderException(OrderFailureReason.STORAGE, storageProblem(failure), storageFix());
    }

    private String host() {
        return settings.directory().getRawAuthority();
    }

    /** A CA's sentence often ends with what matters, so it gets more room than other foreign text. */
    static String quoted(String words) {
        int length = Math.min(words.length(), MAX_CHARACTERS);
        return Stream.iterate(0, start -> start < length, start -> start + PIECE)
                .map(start -> Text.printable(words.substring(start, Math.min(length, start + PIECE))))
                .collect(Collectors.joining("", "\"", length < words.length() ? "...\"" : "\""));
    }
}
