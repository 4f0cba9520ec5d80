package dev.jsse.internal.xml;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import java.util.function.Supplier;

/** The file and the outermost element of a declaration, for its errors. */
record Origin(String file, String element, String id) {

    /** Runs the work, and puts this place before the setting that an error names. */
    <T> T naming(Supplier<T> work) {
        try {
            return work.get();
        } catch (TlsConfigurationException e) {
            String place = e.getSetting().equals(Setting.JAVA.toString()) ? toString() : this + ", " + e.getSetting();
            throw new TlsConfigurationException(place, e.getProblem(), e.getFix(), e.getCause());
        }
    }

    @Override
    public String toString() {
        return file + ", <" + element + (id.isEmpty() ? "" : " id=\"" + id + "\"") + ">";
    }
}
