package dev.jsse.spring.boot.internal.binding;

import java.util.Collection;
import java.util.stream.Collectors;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** A key as a property source has it. Its value is read only on demand, since most keys are someone else's. */
record SourceProperty(ConfigurationPropertyName name, ConfigurationPropertySource source) {

    static boolean holdsVariables(ConfigurationPropertySource source) {
        return source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource;
    }

    boolean isVariable() {
        return holdsVariables(source);
    }

    /** One element in its plain form, or nothing beyond the last. */
    String word(int index) {
        return index < name.getNumberOfElements() ? name.getElement(index, Form.UNIFORM) : "";
    }

    /** The plain form of all elements from one on. */
    String wordsFrom(int index) {
        StringBuilder words = new StringBuilder();
        for (int i = index; i < name.getNumberOfElements(); i++) {
            words.append(word(i));
        }
        return words.toString();
    }

    boolean hasValue() {
        return source.getConfigurationProperty(name) != null;
    }

    /** The text, with placeholders unresolved. */
    String value() {
        ConfigurationProperty property = source.getConfigurationProperty(name);
        Object value = property == null ? "" : property.getValue();
        return value instanceof Collection<?> items
                ? items.stream().map(String::valueOf).collect(Collectors.joining(","))
                : value.toString();
    }

    /** A phrase for a message, which starts with a space. */
    String where() {
        ConfigurationProperty property = source.getConfigurationProperty(name);
        return property == null || property.getOrigin() == null ? "" : " (" + property.getOrigin() + ")";
    }

    /** The name with the letter case and the underscores that it was written with. */
    static String spelled(ConfigurationPropertyName name) {
        StringBuilder spelled = new StringBuilder();
        for (int i = 0; i < name.getNumberOfElements(); i++) {
            String element = name.getElement(i, Form.ORIGINAL);
            spelled.append(name.isNumericIndex(i) ? "[" + element + "]" : i == 0 ? element : "." + element);
        }
        return spelled.toString();
    }

    @Override
    public String toString() {
        return spelled(name);
    }
}
