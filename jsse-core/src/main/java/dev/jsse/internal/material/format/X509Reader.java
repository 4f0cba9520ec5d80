package dev.jsse.internal.material.format;

import dev.jsse.internal.material.bc.OpenSslTrustSettings;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.security.cert.CRL;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads certificates and CRLs from DER, and accounts for every byte. */
final class X509Reader {

    /** A signed part that starts with version 0 and a name, where a certificate would have an algorithm. */
    private static final Pattern REQUEST =
            Pattern.compile("(?:30(?:[0-7].|81..|82.{4})){2}020100(?:3000|30(?:..){1,3}31)");

    private static final int MAX_TRUST_SETTINGS_BYTES = 64 * 1024;

    private X509Reader() {}

    /** One or more certificates, or one or more CRLs, or a signing request. */
    static void read(byte[] der, ResourceOrigin origin, Contents contents) {
        ByteArrayInputStream in = new ByteArrayInputStream(der);
        X509Certificate last;
        try {
            last = (X509Certificate) factory().generateCertificate(in);
        } catch (CertificateException | RuntimeException e) {
            if (REQUEST.matcher(HexFormat.of().formatHex(der, 0, Math.min(der.length, 20)))
                    .lookingAt()) {
                contents.others().add(WrongFileTypes.REQUEST);
            } else if (!readCrls(der, origin, contents)) {
                throw FormatErrors.unreadable(der, origin);
            }
            return;
        }
        contents.certificates().add(last);
        while (!isPadding(der, der.length - in.available())) {
            int offset = der.length - in.available();
            if (BinaryFormat.of(Arrays.copyOfRange(der, offset, offset + 40)) != BinaryFormat.SIGNED) {
                readTrustSettings(Arrays.copyOfRange(der, offset, der.length), last, origin, contents);
                return;
            }
            last = certificate(in, der, origin);
            contents.certificates().add(last);
        }
    }

    static void readPkcs7(byte[] der, ResourceOrigin origin, Contents contents) {
        ByteArrayInputStream in = new ByteArrayInputStream(der);
        try {
            CertificateFactory factory = factory();
            factory.generateCertificates(in)
                    .forEach(certificate -> contents.certificates().add((X509Certificate) certificate));
            factory.generateCRLs(new ByteArrayInputStream(der))
                    .forEach(crl -> contents.crls().add(CompactCrl.of((X509CRL) crl)));
        } catch (GeneralSecurityException | RuntimeException e) {
            throw FormatErrors.unreadable(der, origin);
        }
        if (!isPadding(der, der.length - in.available())) {
            throw origin.error(
                    "has more data after its PKCS#7 bundle.", "Convert the parts to PEM before joining them.");
        }
    }

    static X509Certificate certificate(byte[] der, ResourceOrigin origin) {
        return certificate(new ByteArrayInputStream(der), der, origin);
    }

    private static X509Certificate certificate(InputStream in, byte[] der, ResourceOrigin origin) {
        try {
            return (X509Certificate) factory().generateCertificate(in);
        } catch (CertificateException | RuntimeException e) {
            throw FormatErrors.unreadable(der, origin);
        }
    }

    private static void readTrustSettings(
            byte[] settings, X509Certificate certificate, ResourceOrigin origin, Contents contents) {
        if (settings[0] != '0' || settings.length > MAX_TRUST_SETTINGS_BYTES) {
            throw FormatErrors.damaged(origin);
        }
        if (!FormatErrors.withBouncyCastle(
                origin, "a certificate in OpenSSL's trusted form", () -> OpenSslTrustSettings.allowTls(settings))) {
            contents.rejected().add(certificate);
        }
    }

    private static boolean readCrls(byte[] der, ResourceOrigin origin, Contents contents) {
        try {
            int length = 0;
            for (CRL crl : factory().generateCRLs(new ByteArrayInputStream(der))) {
                contents.crls().add(CompactCrl.of((X509CRL) crl));
                length += ((X509CRL) crl).getEncoded().length;
            }
            return isPadding(der, length);
        } catch (GeneralSecurityException | RuntimeException e) {
            // The JDK's words don't say how far it got.
            if (Arrays.stream(e.getStackTrace())
                    .anyMatch(frame -> frame.getClassName().endsWith(".CRLExtensions"))) {
                throw origin.error(
                        "is a CRL with an extension that can't be read.", "Fetch it again, or ask the CA for another.");
            }
            return false;
        }
    }

    /** Whether only white space or zeros follow, such as a line end that a tool added. */
    private static boolean isPadding(byte[] der, int from) {
        return IntStream.range(from, der.length).allMatch(i -> der[i] == 0 || Character.isWhitespace(der[i]));
    }

    private static CertificateFactory factory() throws CertificateException {
        return CertificateFactory.getInstance("X.509");
    }
}
