package dev.jsse;

import java.util.ArrayList;
import java.util.List;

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
}
