package dev.jsse.internal.material.format;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A password, or the lack of one, and the setting for it. */
public record Password(Setting setting, @Nullable String text) {

    /** How long variants of a wrong password are tried for, since each try may be costly. */
    private static final Duration HINT_TIMEOUT = Duration.ofSeconds(3);

    /** The subject is what is encrypted, as in "the file 'a.p12'". */
    public <T> T open(EncryptedContent<T> encrypted, String subject) {
        T opened = encrypted.open(text);
        if (opened == null) {
            throw refusal(encrypted, subject);
        }
        return opened;
    }

    /** The error for content that this password did not open. A variant that opens it is reported, and never used. */
    public TlsConfigurationException refusal(EncryptedContent<?> encrypted, String subject) {
        if (text == null) {
            return setting.error("No password is set, but " + subject + " is encrypted.", "Set " + setting + ".");
        }
        String problem = "The password does not open " + subject + ".";
        long deadline = System.nanoTime() + HINT_TIMEOUT.toNanos();
        for (PasswordHints.Variant variant : PasswordHints.of(text)) {
            if (System.nanoTime() - deadline > 0) {
                break;
            }
            if (encrypted.open(variant.password()) != null) {
                return setting.error(problem + " " + variant.cause(), variant.fix());
            }
        }
        if (text.isEmpty()) {
            return setting.error(problem + " It is empty.", "Check that its variable or placeholder has a value.");
        }
        if (text.startsWith("OBF:")) {
            return setting.error(
                    problem + " It is obfuscated in Jetty's way, which only Jetty undoes.", "Give the plain password.");
        }
        if (text.matches("(?s)ENC\\(.*\\)|(\\{cipher}|MASK-|VAULT::).+")) {
            return setting.error(
                    problem + " It looks as if it were still encrypted or masked.",
                    "Give the plain password, or set up the library that decrypts it.");
        }
        if (text.matches("(?s)\\$\\{.*}|\\{\\{.*}}")) {
            return setting.error(
                    problem + " It looks like a placeholder that nothing filled in.", "Define that variable.");
        }
        return setting.error(
                problem,
                "Correct it" + (setting.dashed() ? ", and in YAML put it in quotes" : "")
                        + ". If it is right, the file is damaged.");
    }

    @Override
    public String toString() {
        return setting.toString();
    }
}
