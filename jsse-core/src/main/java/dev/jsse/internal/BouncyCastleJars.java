package dev.jsse.internal;

import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Explains why Bouncy Castle's classes fail to link although some of its jars are on the class path. */
public final class BouncyCastleJars {

    public static final String FIX = "Give bcprov, bcutil and bcpkix one version, 1.80 or later, for example by"
            + " importing org.bouncycastle:bc-jdk18on-bom, and exclude any second copy, such as a jdk15on jar.";

    /** A class that every version of bcprov, bcutil and bcpkix has. */
    private static final List<String> MARKERS =
            List.of("asn1/ASN1Sequence.class", "asn1/cms/ContentInfo.class", "cert/CertException.class");

    /** The innermost jar in a resource's URL. Its name has the version, which older manifests leave out. */
    private static final Pattern JAR = Pattern.compile("([^/!]+)!/org/bouncycastle/");

    private BouncyCastleJars() {}

    /** A sentence that names the jars, or none if there are no jars or they are the {@link FipsJars}. */
    public static Optional<String> conflict() {
        if (FipsJars.arePresent()) {
            return Optional.empty();
        }
        Set<String> jars = new LinkedHashSet<>();
        try {
            for (String marker : MARKERS) {
                for (URL url : Collections.list(
                        BouncyCastleJars.class.getClassLoader().getResources("org/bouncycastle/" + marker))) {
                    Matcher jar = JAR.matcher(url.toString());
                    jars.add(jar.find() ? jar.group(1) : url.toString());
                }
            }
        } catch (IOException e) {
            return Optional.empty();
        }
        return jars.isEmpty()
                ? Optional.empty()
                : Optional.of("The Bouncy Castle jars on the class path are too old, incomplete or of versions that"
                        + " don't work together: " + Text.some(jars) + ".");
    }
}
