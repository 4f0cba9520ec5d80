package dev.jsse.internal.handshake;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The fatal alerts that a peer may send in a handshake, and what each tells of it. */
enum Alert {
    UNEXPECTED_MESSAGE(10, "it did not expect one of our messages; Java says this of a hello with no shared group too"),
    BAD_RECORD_MAC(20, "it could not decrypt one of our messages"),
    RECORD_OVERFLOW(22, "one of our records was too long for it"),
    HANDSHAKE_FAILURE(40, "it found no terms that it accepts"),
    BAD_CERTIFICATE(42, "it does not accept the certificate, or the lack of one, and does not say why"),
    UNSUPPORTED_CERTIFICATE(43, "it does not accept the certificate's kind of key or its usage"),
    CERTIFICATE_REVOKED(44, "it considers the certificate revoked"),
    CERTIFICATE_EXPIRED(45, "by its clock the certificate has expired, or is not valid yet"),
    CERTIFICATE_UNKNOWN(
            46,
            "it does not accept the certificate; Java says this for an unknown CA, a wrong name and bad dates alike"),
    ILLEGAL_PARAMETER(47, "it does not accept a value in one of our messages"),
    UNKNOWN_CA(48, "it does not trust the CA, or lacks an intermediate certificate"),
    ACCESS_DENIED(49, "its rules do not admit us"),
    DECODE_ERROR(50, "it could not read one of our messages"),
    DECRYPT_ERROR(51, "a signature did not verify, as when it trusts another CA of the same name"),
    PROTOCOL_VERSION(70, "it does not support that version of TLS"),
    INSUFFICIENT_SECURITY(71, "it wants stronger terms"),
    INTERNAL_ERROR(80, "it had a fault of its own"),
    INAPPROPRIATE_FALLBACK(86, "we fell back to an older version than both ends have"),
    MISSING_EXTENSION(109, "it needs an extension that we did not send"),
    UNSUPPORTED_EXTENSION(110, "it got an extension that it did not ask for"),
    UNRECOGNIZED_NAME(112, "it does not serve the name that we asked for"),
    BAD_CERTIFICATE_STATUS_RESPONSE(113, "it does not accept the certificate's stapled OCSP answer"),
    CERTIFICATE_REQUIRED(116, "it requires a certificate"),
    NO_APPLICATION_PROTOCOL(120, "it supports none of the application protocols that we named by ALPN");

    private final int code;
    private final String meaning;

    Alert(int code, String meaning) {
        this.code = code;
        this.meaning = meaning;
    }

    static Optional<Alert> of(int code) {
        return Stream.of(values()).filter(alert -> alert.code == code).findFirst();
    }

    static Optional<Alert> named(String name) {
        return Stream.of(values())
                .filter(alert -> alert.name().equalsIgnoreCase(name))
                .findFirst();
    }

    boolean isAboutCertificate() {
        return switch (this) {
            case BAD_CERTIFICATE,
                    UNSUPPORTED_CERTIFICATE,
                    CERTIFICATE_REVOKED,
                    CERTIFICATE_EXPIRED,
                    CERTIFICATE_UNKNOWN,
                    UNKNOWN_CA,
                    BAD_CERTIFICATE_STATUS_RESPONSE,
                    CERTIFICATE_REQUIRED -> true;
            default -> false;
        };
    }

    /** Goes on from "The peer sent". */
    String described() {
        return "the alert " + name().toLowerCase(Locale.ROOT) + ": " + meaning + ".";
    }
}
