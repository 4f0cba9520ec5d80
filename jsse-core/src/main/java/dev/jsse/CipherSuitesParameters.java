package dev.jsse;

import java.util.ArrayList;
import java.util.List;

/** An exact list of cipher suites. */
public class CipherSuitesParameters extends JsseParameters {

    private final List<String> cipherSuite = new ArrayList<>();

    /** The live list: adding to it changes these parameters. */
    public List<String> getCipherSuite() {
        return cipherSuite;
    }

    /** The suites' standard names, in order of preference. */
    public void setCipherSuite(List<String> cipherSuite) {
        replace(this.cipherSuite, cipherSuite);
    }
}
