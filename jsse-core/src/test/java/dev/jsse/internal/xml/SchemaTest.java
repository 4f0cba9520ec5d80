package dev.jsse.internal.xml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.AcmeDnsProvider;
import dev.jsse.CertificateSource;
import dev.jsse.JsseParameters;
import dev.jsse.PlaceholderResolver;
import java.beans.Introspector;
import java.beans.PropertyDescriptor;
import java.io.InputStream;
import java.io.StringReader;
import java.lang.reflect.ParameterizedType;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.security.KeyStore;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.TrustManager;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** Writes a document with every property that the beans have, found by their getters, and holds all to it. */
class SchemaTest {

    private static final String MARK = "{{any}}";
    private static final Set<String> NOT_IN_XML =
            Set.of("sniHostName", "includePatterns", "excludePatterns", "patterns", "class", "context", "classLoader");
    private static final Set<String> UNWRAPPED = Set.of("include", "exclude", "cipherSuite", "secureSocketProtocol");

    @ParameterizedTest
    @CsvSource({
        "sslContextParameters,dev.jsse.SSLContextParameters",
        "keyStoreParameters,dev.jsse.KeyStoreParameters",
        "secureRandomParameters,dev.jsse.SecureRandomParameters"
    })
    void everyPropertyIsInBothSchemasAndReachesItsBean(String name, Class<?> type) throws Exception {
        for (String dialect : List.of("spring", "blueprint")) {
            Element element = parse(element(name, " xmlns='urn:jsse:" + dialect + "'", type));
            validator(dialect).validate(new DOMSource(element));

            assertAllSet(new Assembler(new AnyBeans()).assemble(new ElementReader(element).read(false)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"spring", "blueprint"})
    void anUnknownPropertyIsNotValid(String dialect) throws Exception {
        Element element = parse(
                "<sslContextParameters xmlns='urn:jsse:" + dialect + "'><reload often='1'/></sslContextParameters>");

        assertThatThrownBy(() -> validator(dialect).validate(new DOMSource(element)))
                .isInstanceOf(SAXException.class)
                .hasMessageContaining("often");
    }

    @ParameterizedTest
    @ValueSource(strings = {"element", "attribute"})
    void everyNameIsDocumented(String kind) throws Exception {
        NodeList declared;
        try (InputStream in = schema("types").openStream()) {
            declared =
                    parse(new String(in.readAllBytes(), StandardCharsets.UTF_8)).getElementsByTagName("xs:" + kind);
        }

        assertThat(IntStream.range(0, declared.getLength()).mapToObj(i -> (Element) declared.item(i)))
                .isNotEmpty()
                .allSatisfy(item -> assertThat(item.getTextContent())
                        .as(item.getAttribute("name"))
                        .isNotBlank());
    }

    private static String element(String name, String firstAttribute, Class<?> type) throws Exception {
        if (type == String.class) {
            return "<%1$s>%2$s</%1$s>".formatted(name, MARK);
        }
        StringBuilder attributes = new StringBuilder(firstAttribute);
        StringBuilder children = new StringBuilder();
        for (PropertyDescriptor property : properties(type)) {
            String child = property.getName();
            if (property.getReadMethod().getGenericReturnType() instanceof ParameterizedType list) {
                Class<?> item = (Class<?>) list.getActualTypeArguments()[0];
                children.append(
                        UNWRAPPED.contains(child)
                                ? element(child, "", item).repeat(2)
                                : "<%1$s>%2$s</%1$s>"
                                        .formatted(
                                                child,
                                                element(child.replaceFirst("s$", ""), "", item)
                                                        .repeat(2)));
            } else if (JsseParameters.class.isAssignableFrom(property.getPropertyType())) {
                children.append(element(child, "", property.getPropertyType()));
            } else {
                attributes.append(" %s='%s'".formatted(child, MARK));
            }
        }
        return "<%1$s%2$s>%3$s</%1$s>".formatted(name, attributes, children);
    }

    private static void assertAllSet(Object value) throws Exception {
        if (value instanceof JsseParameters) {
            for (PropertyDescriptor property : properties(value.getClass())) {
                Object child = property.getReadMethod().invoke(value);
                assertThat(child).as(property.getName()).isNotNull();
                assertAllSet(child);
            }
        } else if (value instanceof List<?> list) {
            assertThat(list).hasSize(2);
            assertAllSet(list.get(1));
        } else {
            assertThat(value).isIn(MARK, AnyBeans.BEAN);
        }
    }

    private static List<PropertyDescriptor> properties(Class<?> type) throws Exception {
        return Stream.of(Introspector.getBeanInfo(type).getPropertyDescriptors())
                .filter(property ->
                        !NOT_IN_XML.contains(property.getName()) && property.getPropertyType() != KeyStore.class)
                .toList();
    }

    private static Element parse(String xml) throws Exception {
        return DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(xml)))
                .getDocumentElement();
    }

    private static Validator validator(String dialect) throws SAXException {
        return SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI)
                .newSchema(schema(dialect))
                .newValidator();
    }

    private static URL schema(String name) {
        return SchemaTest.class.getResource("/META-INF/jsse/jsse-" + name + ".xsd");
    }

    /** A container in which every name is a bean of each type that XML can refer to. */
    private static final class AnyBeans implements Container {
        static final AnyBean BEAN = new AnyBean();

        @Override
        public String expand(int index, String text) {
            return text;
        }

        @Override
        public Object bean(String name) {
            return BEAN;
        }

        @Override
        public List<String> resolverNames() {
            return List.of();
        }

        @Override
        public PlaceholderResolver defaultResolver() {
            return key -> key;
        }

        @Override
        public ClassLoader classLoader() {
            return null;
        }
    }

    private static final class AnyBean implements TrustManager, AcmeDnsProvider, CertificateSource {

        @Override
        public AutoCloseable subscribe(Subscriber subscriber) {
            return () -> {};
        }

        @Override
        public void addTxtRecord(String name, String value) {}

        @Override
        public void removeTxtRecord(String name, String value) {}
    }
}
