package dev.jsse;

import java.util.ArrayList;
import java.util.List;

/** An exact list of protocols. */
public class SecureSocketProtocolsParameters extends JsseParameters {

    private final List<String> secureSocketProtocol = new ArrayList<>();

    /** The live list: adding to it changes these parameters. */
    public List<String> getSecureSocketProtocol() {
        return secureSocketProtocol;
    }

    /** Names such as {@code TLSv1.3}. */
    public void setSecureSocketProtocol(List<String> secureSocketProtocol) {
        replace(this.secureSocketProtocol, secureSocketProtocol);
    }
}
