package dev.jsse.internal.xml;

import dev.jsse.JsseParameters;
import dev.jsse.KeyStoreParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.SecureRandomParameters;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.w3c.dom.Attr;
import org.w3c.dom.Element;

/** Reads one outermost element. It refuses all that it does not know, because a container may not validate. */
final class ElementReader {

    static final String ID = "id";
    static final String DEPENDS_ON = "depends-on";
    private static final List<String> CONTEXT_IDS = List.of("contextId", "camelContextId");

    private final Element outermost;
    private final List<String> texts = new ArrayList<>();

    ElementReader(Element outermost) {
        this.outermost = outermost;
    }

    Node.Parameters read(boolean topLevel) {
        if (topLevel) {
            checkId();
        }
        // The settings start as those of the beans' own errors do.
        return switch (outermost.getLocalName()) {
            case "sslContextParameters" -> parameters(outermost, SSLContextParameters.class, Setting.JAVA);
            case "keyStoreParameters" ->
                parameters(outermost, KeyStoreParameters.class, Setting.JAVA.child("keyStore"));
            case "secureRandomParameters" ->
                parameters(outermost, SecureRandomParameters.class, Setting.JAVA.child("secureRandom"));
            default ->
                throw unknown(
                        "element",
                        outermost.getLocalName(),
                        List.of("sslContextParameters", "keyStoreParameters", "secureRandomParameters"),
                        Setting.JAVA);
        };
    }

    List<String> texts() {
        return List.copyOf(texts);
    }

    private void checkId() {
        String id = outermost.getAttribute(ID).strip();
        if (id.isEmpty() || id.contains("{{") || id.contains("${")) {
            throw Setting.JAVA.error("The bean has no fixed name.", "Give it an id, with no placeholder.");
        }
        for (Element other : Dom.siblings(outermost)) {
            if (other.getAttribute(ID).strip().equals(id)) {
                throw Setting.JAVA.error("Another bean in this file has the same id.", "Rename one of them.");
            }
        }
    }

    private Node.Parameters parameters(Element element, Class<? extends JsseParameters> type, Setting setting) {
        Map<String, Property> known = Property.of(type);
        Map<Property, List<Node>> properties = new LinkedHashMap<>();
        Node.Value contextId = null;
        for (Attr attribute : Dom.attributes(element)) {
            String name = attribute.getName();
            if (CONTEXT_IDS.contains(name)) {
                if (contextId != null) {
                    throw setting.error("Both contextId and camelContextId are set.", "Keep one.");
                }
                contextId = value(attribute.getValue(), setting.child(name), false);
            } else if (name.equals(DEPENDS_ON)) {
                if (!element.isSameNode(outermost)) {
                    throw setting.error("A nested element has no depends-on.", "Move it to the outermost element.");
                }
            } else if (!name.equals(ID)) {
                Property property = property(known, name, true, setting);
                properties.put(
                        property, List.of(value(attribute.getValue(), setting.child(name), property.isSecret())));
            }
        }
        for (Element child : children(element, setting)) {
            Property property = property(known, child.getLocalName(), false, setting);
            add(
                    child,
                    property,
                    properties.computeIfAbsent(property, key -> new ArrayList<>()),
                    setting.child(property.name()));
        }
        return new Node.Parameters(setting, type, contextId, properties);
    }

    private void add(Element element, Property property, List<Node> nodes, Setting setting) {
        if (!nodes.isEmpty() && (!property.list() || property.isWrapped())) {
            throw setting.error("The element is given twice.", "Merge the two.");
        }
        for (Element item : property.isWrapped() ? items(element, property, setting) : List.of(element)) {
            Setting place = property.list() ? setting.item(nodes.size()) : setting;
            nodes.add(
                    property.holdsBeans()
                            ? parameters(item, property.type().asSubclass(JsseParameters.class), place)
                            : text(item, place, property.isSecret()));
        }
    }

    private List<Element> items(Element wrapper, Property property, Setting setting) {
        refuseAttributes(wrapper, setting);
        List<Element> items = children(wrapper, setting);
        if (items.isEmpty()) {
            // Taken as "not set", an empty list of pins or peers would let everyone in.
            throw setting.error(
                    "The list is empty.", "Add a <" + property.itemName() + "> element, or remove the list.");
        }
        for (Element item : items) {
            if (!item.getLocalName().equals(property.itemName())) {
                throw unknown("element", item.getLocalName(), List.of(property.itemName()), setting);
            }
        }
        return items;
    }

    private Node.Value text(Element element, Setting setting, boolean secret) {
        refuseAttributes(element, setting);
        if (!Dom.children(element).isEmpty()) {
            throw setting.error("The element has others within it.", "Give it text alone.");
        }
        return value(element.getTextContent().strip(), setting, secret);
    }

    private Node.Value value(String text, Setting setting, boolean secret) {
        texts.add(text);
        return new Node.Value(setting, texts.size() - 1, text, secret);
    }

    private List<Element> children(Element element, Setting setting) {
        if (Dom.hasText(element)) {
            throw setting.error(
                    "The element has text of its own.", "Put each value in an attribute or a child element.");
        }
        List<Element> children = Dom.children(element);
        for (Element child : children) {
            if (!outermost.getNamespaceURI().equals(child.getNamespaceURI())) {
                throw setting.error(
                        "The element '" + child.getTagName() + "' is of another namespace.",
                        "Put it in " + outermost.getNamespaceURI() + ".");
            }
        }
        return children;
    }

    private static void refuseAttributes(Element element, Setting setting) {
        List<Attr> attributes = Dom.attributes(element);
        if (!attributes.isEmpty()) {
            throw unknown("attribute", attributes.get(0).getName(), List.of(), setting);
        }
    }

    private static Property property(Map<String, Property> known, String name, boolean attribute, Setting setting) {
        Property property = known.get(name);
        if (property == null) {
            List<String> names = new ArrayList<>(known.keySet());
            if (attribute) {
                names.addAll(List.of(ID, DEPENDS_ON));
                names.addAll(CONTEXT_IDS);
            }
            throw unknown(attribute ? "attribute" : "element", name, names, setting);
        }
        if (property.isAttribute() != attribute) {
            throw setting.child(name)
                    .error(
                            "This is not " + (attribute ? "an attribute." : "an element."),
                            "Write it as " + (attribute ? "an element." : "an attribute."));
        }
        return property;
    }

    private static TlsConfigurationException unknown(String kind, String name, List<String> known, Setting setting) {
        return setting.error(
                "The " + kind + " '" + name + "' is not known here.",
                Text.nearest(name, known)
                        .map(nearest -> "Did you mean '" + nearest + "'?")
                        .orElse("Remove it."));
    }
}
