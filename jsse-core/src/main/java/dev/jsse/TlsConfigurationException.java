package dev.jsse;

import org.jspecify.annotations.Nullable;

/** A setting that can't be honoured. The message names the setting, the cause and the fix, and shows no secret. */
public final class TlsConfigurationException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String setting;
    private final String problem;
    private final String fix;

    /**
     * Joins the three texts into the message. None of them may quote a secret, and neither may the cause.
     *
     * @param setting the property at fault
     * @param problem what is wrong, in whole sentences
     * @param fix what to do about it, in whole sentences
     */
    public TlsConfigurationException(String setting, String problem, String fix, @Nullable Throwable cause) {
        super(setting + ": " + problem + " " + fix, cause);
        this.setting = setting;
        this.problem = problem;
        this.fix = fix;
    }

    /** The property, or in plain Java the path of bean properties, such as {@code keyManagers.keyStore.password}. */
    public String getSetting() {
        return setting;
    }

    /** What is wrong. */
    public String getProblem() {
        return problem;
    }

    /** What to do about it. */
    public String getFix() {
        return fix;
    }
}
