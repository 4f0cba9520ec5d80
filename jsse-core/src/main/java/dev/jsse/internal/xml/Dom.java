package dev.jsse.internal.xml;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import org.w3c.dom.Attr;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.w3c.dom.Text;

/** An element's parts as lists. */
final class Dom {

    private static final List<String> OF_XML_ITSELF = List.of(
            XMLConstants.XMLNS_ATTRIBUTE_NS_URI, XMLConstants.XML_NS_URI, XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);

    private Dom() {}

    /** The attributes, less namespace declarations and the like. */
    static List<Attr> attributes(Element element) {
        NamedNodeMap all = element.getAttributes();
        return IntStream.range(0, all.getLength())
                .mapToObj(i -> (Attr) all.item(i))
                .filter(attribute ->
                        attribute.getNamespaceURI() == null || !OF_XML_ITSELF.contains(attribute.getNamespaceURI()))
                .toList();
    }

    static List<Element> children(Node parent) {
        return nodes(parent, Element.class).toList();
    }

    static List<Element> siblings(Element element) {
        return nodes(element.getParentNode(), Element.class)
                .filter(other -> !other.isSameNode(element))
                .toList();
    }

    static boolean hasText(Element element) {
        return nodes(element, Text.class).anyMatch(text -> !text.getData().isBlank());
    }

    private static <T> Stream<T> nodes(Node parent, Class<T> type) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
                .filter(type::isInstance)
                .map(type::cast);
    }
}
