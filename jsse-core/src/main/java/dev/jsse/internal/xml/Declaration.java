package dev.jsse.internal.xml;

import dev.jsse.JsseParameters;
import dev.jsse.KeyStoreParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.SecureRandomParameters;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.material.ResourceSnapshot;
import dev.jsse.internal.material.Stores;
import dev.jsse.internal.settings.SettingsReader;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.w3c.dom.Element;

/**
 * One of our elements, read when its file is parsed and made into a bean when the container starts. The container gets
 * this whole, not a tree of bean definitions, because its messages about those quote their values.
 */
public final class Declaration {

    private final String id;

    /** The file and the outermost element, for errors. */
    private final String location;

    private final Node.Parameters root;
    private final List<String> texts;
    private final List<String> dependsOn;

    private Declaration(Element element, String id, String location, boolean topLevel) {
        ElementReader reader = new ElementReader(element);
        this.id = id;
        this.location = location;
        this.root = reader.read(topLevel);
        this.texts = reader.texts();
        this.dependsOn = Pattern.compile("[,\\s]+")
                .splitAsStream(element.getAttribute(ElementReader.DEPENDS_ON))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** Checks the structure. An element that is not top-level is the value of a property or argument. */
    public static Declaration read(Element element, String file, boolean topLevel) {
        String id = element.getAttribute(ElementReader.ID).strip();
        String location = file + ", <" + element.getLocalName() + (id.isEmpty() ? "" : " id=\"" + id + "\"") + ">";
        return at(location, () -> new Declaration(element, id, location, topLevel));
    }

    /** Empty only for an element within another bean. */
    public String id() {
        return id;
    }

    public Class<? extends JsseParameters> type() {
        return root.type();
    }

    public List<String> dependsOn() {
        return dependsOn;
    }

    /** Each value as it was written, secrets included. */
    public List<String> texts() {
        return texts;
    }

    /** Makes the bean and loads all that it names, so that a mistake stops start-up and not the first connection. */
    public JsseParameters create(Container container) {
        return at(location, () -> {
            JsseParameters bean = new Assembler(container).assemble(root);
            // Warnings are left to the load whose result is used, or each would be logged twice.
            Warnings unheard = message -> {};
            if (bean instanceof SSLContextParameters context) {
                DefaultTlsContext.load(SettingsReader.context(context, Setting.JAVA), unheard)
                        .close();
            } else if (bean instanceof KeyStoreParameters store) {
                Stores.keyStore(SettingsReader.store(store), new ResourceSnapshot(), unheard);
            } else if (bean instanceof SecureRandomParameters random) {
                random.createSecureRandom();
            }
            return bean;
        });
    }

    @Override
    public String toString() {
        return location;
    }

    /** Runs the work, and puts the location before the setting that an error names. */
    private static <T> T at(String location, Supplier<T> work) {
        try {
            return work.get();
        } catch (TlsConfigurationException e) {
            String place = e.getSetting().equals(Setting.JAVA.toString()) ? location : location + ", " + e.getSetting();
            throw new TlsConfigurationException(place, e.getProblem(), e.getFix(), e.getCause());
        }
    }
}
