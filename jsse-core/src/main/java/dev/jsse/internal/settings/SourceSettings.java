package dev.jsse.internal.settings;

import dev.jsse.CertificateSource;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;

/**
 * A source of certificates, and the setting that gives it.
 *
 * @param name safe to show
 */
public record SourceSettings(Setting setting, CertificateSource source, String name) {

    SourceSettings(Setting setting, CertificateSource source) {
        this(setting, source, Text.printable(source.name()));
    }

    /** The start of a sentence about this source. */
    public String subject() {
        return "The source '" + name + "'";
    }

    /** A source takes its place among the stores, and so combines with all that they do. */
    StoreSettings asStore() {
        return new StoreSettings(setting, null, null, null, null, null, null, this, false);
    }

    @Override
    public String toString() {
        return name;
    }
}
