package dev.jsse.xmltests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.jsse.TlsConfigurationException;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What both dialects must do. Each container is lazy by default, and has the files of {@link Pki} on its class path.
 */
abstract class DialectContract {

    static final String SECRET = "hunter2";
    static final String KEYS =
            "<jsse:keyManagers><jsse:keyStore resource='/keys.p12' password='changeit'/></jsse:keyManagers>";

    @TempDir
    Path dir;

    /** The element for an argument of a constructor or factory method. */
    private final String argument;

    /** The attribute that names the bean whose method makes another. */
    private final String factoryBean;

    DialectContract(String argument, String factoryBean) {
        this.argument = argument;
        this.factoryBean = factoryBean;
    }

    abstract Beans start(String body) throws Exception;

    /** Declares the container's own placeholders, with one key. */
    abstract String containerPlaceholders(String key, String value);

    @BeforeEach
    void writeFiles() {
        Pki.write(dir);
    }

    @Test
    void contextIdChoosesBetweenTwoResolvers() throws Exception {
        Beans beans = start(server("one", "contextId='b' certAlias='{{alias}}'")
                + server("two", "camelContextId='g' certAlias='{{alias}}'")
                + fileResolver("b", "alias=blue")
                + fileResolver("g", "alias=green"));

        assertThat(Pki.nameOf(beans.server("one"))).isEqualTo("blue");
        assertThat(Pki.nameOf(beans.server("two"))).isEqualTo("green");
    }

    @Test
    void aNestedElementMayHaveItsOwnResolver() throws Exception {
        Beans beans = start(fileResolver("outer", "x=green") + fileResolver("inner", "x=changeit") + """
                <jsse:sslContextParameters id="tls" contextId="outer" certAlias="{{x}}">
                  <jsse:keyManagers id="keys" contextId="inner">
                    <jsse:keyStore resource="/keys.p12" password="{{x}}"/>
                  </jsse:keyManagers>
                </jsse:sslContextParameters>
                """);

        assertThat(Pki.nameOf(beans.server("tls"))).isEqualTo("green");
    }

    @Test
    void hostsAreAList() throws Exception {
        Beans beans = start("""
                <jsse:sslContextParameters id="tls">
                  <jsse:hosts><jsse:host>*.example.test</jsse:host><jsse:host>10.0.0.0/8</jsse:host></jsse:hosts>
                </jsse:sslContextParameters>
                """);

        assertThat(Beans.call(beans.get("tls"), "getHosts")).hasToString("[*.example.test, 10.0.0.0/8]");
    }

    @Test
    void theOnlyResolverNeedsNoName() throws Exception {
        Beans beans = start(server("tls", "certAlias='{{alias:blue}}'") + fileResolver("only", "alias=green"));

        assertThat(Pki.nameOf(beans.server("tls"))).isEqualTo("green");
    }

    @Test
    void severalResolversAreListedHoweverTheyAreMade() {
        String body = server("tls", "") + fileResolver("fromFile", "") + factory("fromStatic", "constant", "value='x'")
                + "<bean id='factories' class='" + Factories.class.getName() + "'/>"
                + "<bean id='fromBean' " + factoryBean + "='factories' factory-method='make'><" + argument
                + " value='x'/></bean>";

        assertThat(refusal(body))
                .hasMessageContainingAll("id=\"tls\"", "[fromBean, fromFile, fromStatic]", "contextId");
    }

    @Test
    void systemPropertiesServeWhenThereIsNoResolver() throws Exception {
        System.setProperty("xmltests.alias", "green");
        try {
            assertThat(Pki.nameOf(start(server("tls", "certAlias='{{xmltests.alias:blue}}'"))
                            .server("tls")))
                    .isEqualTo("green");
        } finally {
            System.clearProperty("xmltests.alias");
        }
    }

    @Test
    void theContainersPlaceholdersWorkInAttributesAndText() throws Exception {
        Beans beans = start(containerPlaceholders("old", "2") + """
                <jsse:sslContextParameters id="tls" sessionTimeout="${old}m">%s
                  <jsse:secureSocketProtocols>
                    <jsse:secureSocketProtocol>TLSv1.${old}</jsse:secureSocketProtocol>
                  </jsse:secureSocketProtocols>
                </jsse:sslContextParameters>
                """.formatted(KEYS));
        SSLContext server = beans.server("tls");

        assertThat(Handshake.between(PlainJsse.context(null, Pki.CA), server).protocol())
                .isEqualTo("TLSv1.2");
        assertThat(server.getServerSessionContext().getSessionTimeout()).isEqualTo(120);
    }

    @Test
    void trustManagerNamesABean() throws Exception {
        SSLContext client =
                start("""
                <jsse:sslContextParameters id="tls">
                  <jsse:trustManagers trustManager="{{which:ours}}"/>
                </jsse:sslContextParameters>
                <jsse:keyStoreParameters id="cas" resource="classpath:ca.pem"/>
                """ + factory("ours", "trusting", "ref='cas'")).client("tls");

        assertThat(Handshake.between(client, PlainJsse.context(Pki.BLUE, Pki.CA))
                        .serverName())
                .isEqualTo("blue");
        assertThatThrownBy(() -> Handshake.between(client, PlainJsse.context(Pki.STRANGER, Pki.CA)))
                .isInstanceOf(SSLException.class);
    }

    @Test
    void anElementMayBeTheValueOfAProperty() throws Exception {
        Beans beans = start("""
                <bean id="tls" class="dev.jsse.SSLContextParameters">
                  <property name="certAlias" value="green"/>
                  <property name="secureRandom" ref="random"/>
                  <property name="keyManagers">
                    <bean class="dev.jsse.KeyManagersParameters">
                      <property name="keyStore">
                        <jsse:keyStoreParameters resource="/keys.p12" password="changeit"/>
                      </property>
                    </bean>
                  </property>
                </bean>
                <jsse:secureRandomParameters id="random" algorithm="DRBG"/>
                """);

        assertThat(Pki.nameOf(beans.server("tls"))).isEqualTo("green");
        assertThat(((SecureRandom) Beans.call(beans.get("random"), "createSecureRandom")).getAlgorithm())
                .isEqualTo("DRBG");
    }

    @Test
    void anOpenedContextFollowsItsFile() throws Exception {
        Path keys = TestFiles.writeKeys(dir.resolve("rotating.p12"), Pki.BLUE);
        Object context = start("""
                <jsse:sslContextParameters id="tls">
                  <jsse:keyManagers><jsse:keyStore resource="%s" password="changeit"/></jsse:keyManagers>
                  <jsse:reload interval="20ms"/>
                </jsse:sslContextParameters>
                <bean id="open" %s="tls" factory-method="open" destroy-method="close"/>
                """.formatted(keys, factoryBean)).get("open");
        try (AutoCloseable watching = (AutoCloseable) context) {
            SSLContext server = (SSLContext) Beans.call(watching, "sslContext");
            assertThat(Pki.nameOf(server)).isEqualTo("blue");

            TestFiles.writeKeys(keys, Pki.GREEN);

            await().untilAsserted(() -> assertThat(Pki.nameOf(server)).isEqualTo("green"));
        }
    }

    @Test
    void pemTextMayStandInAnAttribute() throws Exception {
        Beans beans = start("""
                <jsse:sslContextParameters id="tls">
                  <jsse:keyManagers><jsse:keyStore resource="%s" privateKey="%s"/></jsse:keyManagers>
                </jsse:sslContextParameters>
                """.formatted(Pki.GREEN.chainPem(), Pki.GREEN.keyPem()));

        assertThat(Pki.nameOf(beans.server("tls"))).isEqualTo("green");
    }

    @Test
    void dependsOnLetsAnotherBeanProvideTheFile() throws Exception {
        Path late = dir.resolve("late.pem");
        Beans beans = start("<jsse:keyStoreParameters id='cas' depends-on='copier' resource='" + late + "'/>"
                + factory("copier", "copy", "value='" + dir.resolve("ca.pem") + "'", "value='" + late + "'"));

        assertThat(((KeyStore) Beans.call(beans.get("cas"), "createKeyStore")).size())
                .isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            certAlias='{{nothing}}'   | certAlias: The placeholder {{nothing}} has no value
            certAlias='${nothing}'    | certAlias: The container has no value for ${nothing}
            certAlias='red'           | certAlias:
            sessionTimeout='soon'     | sessionTimeout: 'soon' is not a usable duration
            contextId='nobody'        | contextId: There is no bean named 'nobody'
            contextId='list'          | contextId: The bean 'list' is a java.util.ArrayList
            contextId='a' camelContextId='a' | Both contextId and camelContextId are set
            """)
    void aWrongValueStopsStartUpAndIsPlaced(String attributes, String message) {
        assertThat(refusal(server("tls", attributes) + "<bean id='list' class='java.util.ArrayList'/>"))
                .hasMessageContainingAll("tls.xml", "<sslContextParameters id=\"tls\">", message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            <jsse:keyManager/>                          | 'keyManager' is not known here. Did you mean 'keyManagers'?
            <jsse:reload intervall='1s'/>               | Did you mean 'interval'?
            <jsse:reload/><jsse:reload/>                | reload: The element is given twice
            <jsse:certAlias>a</jsse:certAlias>          | certAlias: This is not an element. Write it as an attribute
            <jsse:clientParameters sniHostNames='a'/>   | clientParameters.sniHostNames: This is not an attribute
            <jsse:cipherSuites>a</jsse:cipherSuites>    | cipherSuites: The element has text of its own
            <jsse:trustManagers><jsse:pins/></jsse:trustManagers> | trustManagers.pins: The list is empty
            <jsse:namedGroups><jsse:group/></jsse:namedGroups>    | Did you mean 'namedGroup'?
            <jsse:namedGroups size='1'/>                | 'size' is not known here. Remove it
            <jsse:reload depends-on='a'/>               | Move it to the outermost element
            <reload/>                                   | 'reload' is of another namespace
            <jsse:cipherSuites><jsse:cipherSuite><b/></jsse:cipherSuite></jsse:cipherSuites> | Give it text alone
            """)
    void aWrongStructureIsRefusedWithNoSchema(String content, String message) {
        assertThat(refusal("<jsse:sslContextParameters id='tls'>" + content + "</jsse:sslContextParameters>"))
                .hasMessageContainingAll("tls.xml", "<sslContextParameters id=\"tls\">", message);
    }

    @Test
    void aTopLevelElementNeedsAnIdOfItsOwn() {
        assertThat(refusal("<jsse:secureRandomParameters/>")).hasMessageContaining("Give it an id");
        assertThat(refusal(server("tls", "") + server("tls", ""))).hasMessageContaining("the same id");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"hunter2", "a${hunter2}", "hunter2${b}", "a{{hunter2}}", "{{hunter2", "#{hunter2", "#{hunter2}"})
    void noErrorShowsAPassword(String password) {
        for (String placeholders : List.of("", containerPlaceholders("other", "x"))) {
            Throwable failure = catchThrowable(() -> start(placeholders
                    + "<jsse:keyStoreParameters id='keys' resource='/keys.p12' password='" + password + "'/>"));

            assertThat(trace(failure))
                    .contains("<keyStoreParameters id=\"keys\">, keyStore")
                    .doesNotContain(SECRET);
        }
    }

    static String server(String id, String attributes) {
        return "<jsse:sslContextParameters id='" + id + "' " + attributes + ">" + KEYS + "</jsse:sslContextParameters>";
    }

    static String trace(Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        return trace.toString();
    }

    /** The error of ours, among the causes, with which the container refuses to start. */
    Throwable refusal(String body) {
        Throwable failure = catchThrowable(() -> start(body));
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(cause -> cause.getClass().getName().equals(TlsConfigurationException.class.getName()))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The file was not refused with an error of ours", failure));
    }

    private String fileResolver(String id, String content) {
        TestFiles.write(dir.resolve(id + ".properties"), content);
        return "<bean id='%1$s' class='dev.jsse.PropertiesFileResolver'><%2$s value='/%1$s.properties'/></bean>"
                .formatted(id, argument);
    }

    String factory(String id, String method, String... arguments) {
        return "<bean id='%s' class='%s' factory-method='%s'>%s</bean>"
                .formatted(
                        id,
                        Factories.class.getName(),
                        method,
                        Stream.of(arguments)
                                .map(given -> "<" + argument + " " + given + "/>")
                                .collect(Collectors.joining()));
    }
}
