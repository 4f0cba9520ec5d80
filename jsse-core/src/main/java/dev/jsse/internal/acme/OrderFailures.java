package dev.jsse.internal.acme;

import dev.jsse.AcmeChallenge;
import dev.jsse.PeerRefusedException;
import dev.jsse.internal.Causes;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.channels.UnresolvedAddressException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Turns ACME problems, network errors and storage errors into messages with a cause and a fix. */
final class OrderFailures {

    private static final int MAX_CHARACTERS = 1000;
    private static final String ASK_THE_CA = "If this lasts, ask the CA.";

    private final AcmeSettings settings;
    private final Setting setting;

    OrderFailures(AcmeSettings settings) {
        this.settings = settings;
        this.setting = settings.setting();
    }

    /**
     * For a problem document in answer to a request, or in a failed order.
     *
     * @param type the last part of the problem's type, such as {@code caa}
     * @param status the HTTP status, or 0
     */
    OrderException refusal(String type, String detail, OrderStep step, int status) {
        String problem = "The CA says: " + quoted(detail) + " (" + Text.printable(type) + ").";
        if (status >= 500 && type.equals("rateLimited")) {
            return new OrderException(
                    OrderFailureReason.UNAVAILABLE,
                    problem,
                    "Wait. The CA is overloaded, and no limit of yours was reached.");
        }
        return switch (type) {
            case "externalAccountRequired" -> externalAccount(problem);
            case "invalidContact", "unsupportedContact" ->
                misconfigured(problem, "Correct " + setting.child("email") + ".");
            case "rejectedIdentifier", "unsupportedIdentifier" ->
                misconfigured(problem, "Remove the name from " + setting.child("domains") + ", or use another CA.");
            case "invalidProfile" -> misconfigured(problem, "Correct " + setting.child("profile") + ".");
            case "userActionRequired" -> misconfigured(problem, "Do as the CA asks. It may have new terms.");
            case "badCSR" -> badRequest(problem);
            case "unauthorized", "malformed" -> refusalAt(step, type, problem);
            default ->
                anyProblem(type, problem, "each name")
                        .orElseGet(() ->
                                new OrderException(OrderFailureReason.OTHER, problem, "See the CA's documentation."));
        };
    }

    /** For the error of a challenge. step-ca calls a wrong response {@code rejectedIdentifier}. */
    OrderException challenge(String type, String detail, String domain) {
        String problem = "The CA says of " + domain + ": " + quoted(detail) + " (" + Text.printable(type) + ").";
        return anyProblem(type, problem, domain)
                .orElseGet(() -> new OrderException(
                        OrderFailureReason.CHALLENGE,
                        problem,
                        settings.dns() != null
                                ? txtRecordFix(domain)
                                : "Another server may have answered, or none: check the DNS records of " + domain
                                        + ", and the firewall. " + route()));
    }

    /** The types that mean the same in a challenge and in an order. */
    private Optional<OrderException> anyProblem(String type, String problem, String name) {
        boolean byDns = settings.dns() != null;
        return Optional.ofNullable(
                switch (type) {
                    case "rateLimited" ->
                        new OrderException(
                                OrderFailureReason.RATE_LIMITED,
                                problem,
                                "Wait. Keep " + setting.child("storage")
                                        + " on a volume that outlasts restarts and that"
                                        + " replicas share, and try things out on the CA's staging directory.");
                    case "dns", "unknownHost" ->
                        new OrderException(
                                OrderFailureReason.DNS,
                                problem,
                                byDns
                                        ? txtRecordFix(name)
                                        : "Give " + name + " a DNS record, A or AAAA, for this server.");
                    case "caa" ->
                        new OrderException(
                                OrderFailureReason.CAA,
                                problem,
                                "Allow this CA in the CAA records of " + name + " and of its parents.");
                    case "connection" ->
                        new OrderException(
                                OrderFailureReason.CHALLENGE,
                                problem,
                                byDns
                                        ? txtRecordFix(name)
                                        : "Check that the DNS records of " + name
                                                + ", A and AAAA, point here, and that the firewall"
                                                + " lets the CA through. " + route());
                    case "serverInternal" -> new OrderException(OrderFailureReason.UNAVAILABLE, problem, ASK_THE_CA);
                    default -> null;
                });
    }

    private OrderException refusalAt(OrderStep step, String type, String problem) {
        return switch (step) {
            case ACCOUNT ->
                misconfigured(
                        problem,
                        "Check " + setting.child(settings.externalAccount() == null ? "email" : "externalAccount") + "."
                                + (type.equals("unauthorized")
                                        ? " If the CA has closed the account, delete " + settings.accountFile() + "."
                                        : ""));
            case NEW_ORDER ->
                misconfigured(
                        problem,
                        "Check that the CA issues certificates for all of " + setting.child("domains")
                                + " to this account.");
            case FINALIZE ->
                type.equals("malformed")
                        ? badRequest(problem)
                        : new OrderException(OrderFailureReason.OTHER, problem, ASK_THE_CA);
            case DOWNLOAD ->
                new OrderException(
                        OrderFailureReason.UNAVAILABLE,
                        problem,
                        "Wait. The certificate was issued, and the download is tried again.");
            case DIRECTORY -> misconfigured(problem, "Check " + setting.child("directory") + ".");
            case VALIDATION -> new OrderException(OrderFailureReason.OTHER, problem, ASK_THE_CA);
        };
    }

    private OrderException badRequest(String problem) {
        return misconfigured(
                problem,
                "The request had an " + settings.keyType() + " key and " + (settings.commonName() ? "a" : "no")
                        + " common name. Set " + setting.child("keyType") + " and " + setting.child("commonName")
                        + " to what the CA requires.");
    }

    private String txtRecordFix(String domain) {
        return "Check that the CA can look up the TXT records of _acme-challenge under " + domain.replace("*.", "")
                + ", and that " + setting.child("dns").child("resolvers") + " covers the name servers that it asks.";
    }

    private String route() {
        return (settings.challenge() == AcmeChallenge.HTTP_01
                        ? "Port 80 must lead to port " + settings.httpPort() + " of this process"
                        : "Port 443 must lead, with no proxy that terminates TLS, to a server that"
                                + " uses this context through its component or its SSLContext")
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
                        : quoted(root);
        Optional<PeerRefusedException> refusal = causes.stream()
                .filter(PeerRefusedException.class::isInstance)
                .map(PeerRefusedException.class::cast)
                .findFirst();
        if (refusal.isPresent()) {
            return new OrderException(
                    OrderFailureReason.UNAVAILABLE,
                    "The HTTPS certificate of the CA at " + host() + " is refused: " + quoted(refusal.get()) + ".",
                    httpsFix(refusal.get().getReason()));
        }
        return new OrderException(
                OrderFailureReason.UNAVAILABLE,
                "The CA at " + host() + " can't be reached: " + words + ".",
                "Check " + setting.child("directory") + ", and that DNS, the firewall and any proxy"
                        + " (https.proxyHost) let this machine out. The CA may be down.");
    }

    private String httpsFix(PeerRefusedException.Reason reason) {
        return switch (reason) {
            case UNTRUSTED -> "For a private CA, set " + setting.child("trust") + " to the root of its HTTPS.";
            case HOST_NAME -> "Check the host in " + setting.child("directory") + ".";
            case VALIDITY ->
                "Check this machine's clock. If it is right, ask the CA's operator to renew that certificate.";
            default -> "Tell the CA's operator.";
        };
    }

    OrderException plainUrl(String url) {
        return new OrderException(
                OrderFailureReason.OTHER,
                "The CA at " + host() + " named the URL " + Text.printable(Text.urlWithoutSecrets(url))
                        + ", which is not https.",
                "Ask its operator to set the CA's external URL to https. Behind a proxy that terminates TLS,"
                        + " it may need the header X-Forwarded-Proto.");
    }

    /** For an answer that is no ACME problem. */
    OrderException unexpected(int status, String url, Exception failure, OrderStep step) {
        if (status == 407) {
            return misconfigured(
                    "The proxy on the way to " + host() + " demands a login, or refuses the one given (HTTP 407).",
                    "Set the system properties https.proxyUser and https.proxyPassword, and set"
                            + " jdk.http.auth.tunneling.disabledSchemes to an empty value so that Java sends them.");
        }
        String problem = "The answer from " + Text.printable(Text.urlWithoutSecrets(url)) + " can't be used: "
                + quoted(failure) + ".";
        if (status == 429) {
            return new OrderException(OrderFailureReason.RATE_LIMITED, problem, "Wait.");
        }
        if (status >= 500 || (status == 404 && step == OrderStep.DOWNLOAD)) {
            return new OrderException(OrderFailureReason.UNAVAILABLE, problem, ASK_THE_CA);
        }
        return new OrderException(
                OrderFailureReason.OTHER,
                problem,
                url.equals(settings.directory().toString())
                        ? "Check that " + setting.child("directory") + " is an ACME directory."
                        : "The directory is in order, but this answer is not ACME. Ask the CA's operator"
                                + " whether a proxy or web application firewall blocks the request.");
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

    static String quoted(Throwable failure) {
        return quoted(Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
    }

    /** A CA's sentence often ends with what matters, so it gets more room than other foreign text. */
    static String quoted(String words) {
        return '"' + Text.printable(words, MAX_CHARACTERS) + '"';
    }
}
