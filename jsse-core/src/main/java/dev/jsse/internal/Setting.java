package dev.jsse.internal;

import dev.jsse.TlsConfigurationException;
import org.jspecify.annotations.Nullable;

/** Names a setting the way its user wrote it: {@code keyManagers.keyStore} in Java, or a dashed property. */
public record Setting(String path, boolean dashed) {

    /** The root of parameters made in Java or XML. */
    public static final Setting JAVA = new Setting("", false);

    /** The root of parameters bound from the properties below a prefix. */
    public static Setting property(String prefix) {
        return new Setting(prefix, true);
    }

    /** A nested setting, by its Java name. */
    public Setting child(String name) {
        return new Setting(path.isEmpty() ? spell(name) : path + "." + spell(name), dashed);
    }

    public Setting item(int index) {
        return new Setting(path + "[" + index + "]", dashed);
    }

    /** A Java name as this setting's user writes it, for the text of a message. */
    public String spell(String name) {
        if (!dashed) {
            return name;
        }
        StringBuilder spelled = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            spelled.append(Character.isUpperCase(c) ? "-" : "").append(Character.toLowerCase(c));
        }
        return spelled.toString();
    }

    public TlsConfigurationException error(String problem, String fix) {
        return error(problem, fix, null);
    }

    /** The cause is printed with the error, so pass none whose message may quote a secret. */
    public TlsConfigurationException error(String problem, String fix, @Nullable Throwable cause) {
        return new TlsConfigurationException(toString(), problem, fix, cause);
    }

    @Override
    public String toString() {
        return path.isEmpty() ? "sslContextParameters" : path;
    }
}
