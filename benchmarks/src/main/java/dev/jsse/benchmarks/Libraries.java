package dev.jsse.benchmarks;

/** The native libraries that a JVM has. */
enum Libraries {
    NONE(""),
    CORRETTO(" + Corretto"),
    TCNATIVE(" + tcnative");

    private final String suffix;

    Libraries(String suffix) {
        this.suffix = suffix;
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
