package dev.jsse.benchmarks;

/** The native libraries that a JVM has. */
enum Libraries {
    NONE("", false, false),
    CORRETTO(" + Corretto", true, false),
    TCNATIVE(" + tcnative", false, true),
    BOTH(" + both", true, true);

    final boolean corretto;
    final boolean tcnative;
    private final String suffix;

    Libraries(String suffix, boolean corretto, boolean tcnative) {
        this.suffix = suffix;
        this.corretto = corretto;
        this.tcnative = tcnative;
    }

    String row(Contender contender) {
        return row(contender.label());
    }

    String row(String label) {
        return label + suffix;
    }

    /** A library that does not load must end the run, and not be measured as if it had. */
    String option() {
        return "-Dssl.native-crypto=" + (this == NONE ? "off" : "required");
    }
}
