package dev.jsse;

import dev.jsse.internal.settings.SettingsReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Selects names by regular expressions that match whole names. With {@code include} it selects from all that the
 * provider supports; with only {@code exclude} it narrows what would be enabled without it.
 */
public class FilterParameters extends JsseParameters {

    private final List<String> include = new ArrayList<>();
    private final List<String> exclude = new ArrayList<>();

    /** The live list: adding to it changes these parameters. */
    public List<String> getInclude() {
        return include;
    }

    /** Patterns of the names to enable. */
    public void setInclude(List<String> include) {
        replace(this.include, include);
    }

    /** The live list: adding to it changes these parameters. */
    public List<String> getExclude() {
        return exclude;
    }

    /** Patterns of the names to leave out, even when included. */
    public void setExclude(List<String> exclude) {
        replace(this.exclude, exclude);
    }

    /**
     * The patterns of {@code include}, with this bean's placeholders resolved.
     *
     * @throws TlsConfigurationException if a pattern is not a regular expression
     */
    public List<Pattern> getIncludePatterns() {
        return SettingsReader.patterns(this, "include", include);
    }

    /**
     * The patterns of {@code exclude}, with this bean's placeholders resolved.
     *
     * @throws TlsConfigurationException if a pattern is not a regular expression
     */
    public List<Pattern> getExcludePatterns() {
        return SettingsReader.patterns(this, "exclude", exclude);
    }

    /**
     * Both lists of patterns, as they are now.
     *
     * @throws TlsConfigurationException if a pattern is not a regular expression
     */
    public Patterns getPatterns() {
        return new Patterns(getIncludePatterns(), getExcludePatterns());
    }

    /** A filter's compiled patterns, which can't be changed. */
    public static final class Patterns {

        private final List<Pattern> includes;
        private final List<Pattern> excludes;

        /** Copies both lists. */
        public Patterns(List<Pattern> includes, List<Pattern> excludes) {
            this.includes = List.copyOf(includes);
            this.excludes = List.copyOf(excludes);
        }

        public List<Pattern> getIncludes() {
            return includes;
        }

        public List<Pattern> getExcludes() {
            return excludes;
        }

        @Override
        public String toString() {
            return "include " + includes + ", exclude " + excludes;
        }
    }
}
