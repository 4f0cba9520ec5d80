package dev.jsse.xmltests;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;

/** The certificates of these tests, and the files that hold them. */
final class Pki {

    static final TestCertificate CA = TestCertificate.ca("ca");
    static final TestCertificate BLUE = CA.localhost("blue");
    static final TestCertificate GREEN = CA.localhost("green");
    static final TestCertificate OTHER_CA = TestCertificate.ca("other-ca");
    static final TestCertificate STRANGER = OTHER_CA.localhost("stranger");

    private Pki() {}

    /** Writes keys.p12, with blue and green, and ca.pem. */
    static Path write(Path dir) {
        TestFiles.writeKeys(dir.resolve("keys.p12"), BLUE, GREEN);
        TestFiles.writeTrust(dir.resolve("ca.pem"), CA);
        return dir;
    }

    /** The name that the server presents to a client with no certificate. */
    static String nameOf(SSLContext server) throws SSLException {
        return Handshake.between(PlainJsse.context(null, CA), server).serverName();
    }
}
