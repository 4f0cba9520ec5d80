package dev.jsse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Revocation checking with CRLs and OCSP. */
public class RevocationParameters extends JsseParameters {

    private final List<String> crls = new ArrayList<>();
    private @Nullable String ocsp;

    /** The live list: adding to it changes these parameters. */
    public List<String> getCrls() {
        return crls;
    }

    /** Resources with CRLs, in PEM or DER. A peer is refused if any CRL names it, or no current one covers it. */
    public void setCrls(List<String> crls) {
        replace(this.crls, crls);
    }

    public @Nullable String getOcsp() {
        return ocsp;
    }

    /** The name of an {@link OcspMode}, in any letter case; {@code OFF} by default. */
    public void setOcsp(@Nullable String ocsp) {
        this.ocsp = ocsp;
    }

    /** As {@link #setOcsp(String)}, for a value that needs no placeholder. */
    public void setOcsp(OcspMode ocsp) {
        this.ocsp = ocsp.toString();
    }
}
