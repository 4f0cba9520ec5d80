package dev.jsse.internal;

import java.io.File;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The system property that names the JVM's trust store. Where its file is missing, the JDK trusts the public CAs. */
public final class JvmTrustStore {

    public static final String PROPERTY = "javax.net.ssl.trustStore";

    /** These stores read no file, so users name a dummy such as NUL. */
    private static final Pattern FILELESS_TYPE = Pattern.compile("(?i)Windows-.*|KeychainStore.*|PKCS11");

    private JvmTrustStore() {}

    /** Whether the user has named a store in place of the JDK's own. */
    public static boolean isNamed() {
        return !System.getProperty(PROPERTY, "").isEmpty();
    }

    /** A sentence that says which file is missing, or null if none is. */
    public static @Nullable String problem() {
        String path = System.getProperty(PROPERTY, "");
        File file = new File(path);
        if (path.isEmpty()
                || path.equals("NONE")
                || (file.isFile() && file.canRead())
                || FILELESS_TYPE
                        .matcher(System.getProperty(PROPERTY + "Type", ""))
                        .matches()) {
            return null;
        }
        return "The system property " + PROPERTY + " names '" + Text.printable(path)
                + "', which is no file that can be read.";
    }

    /** Throws if the file is missing. The setting is the one that relies on the JVM's trust. */
    public static void require(Setting user) {
        String problem = problem();
        if (problem != null) {
            throw user.error(
                    problem,
                    "Correct the path, which can't be a URL or on the class path. Or remove the property, to trust the"
                            + " JDK's own CAs.");
        }
    }
}
