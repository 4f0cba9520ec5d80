package dev.jsse.internal;

/** Bouncy Castle's FIPS jars, which have other classes under the same names as its ordinary ones. */
public final class FipsJars {

    public static final String CLASH = "Its FIPS jars (bc-fips) are on the class path, and can't be mixed with those.";

    private FipsJars() {}

    /** Looks without loading a class, which would decide whose the shared packages are. */
    public static boolean arePresent() {
        return FipsJars.class.getClassLoader().getResource("org/bouncycastle/crypto/fips/FipsStatus.class") != null;
    }
}
