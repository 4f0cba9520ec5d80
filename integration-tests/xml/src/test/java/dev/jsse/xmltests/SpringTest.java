package dev.jsse.xmltests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.testing.CapturedLog;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpringTest extends DialectContract {

    private ClassPathFolder classPath;

    SpringTest() {
        super("constructor-arg", "factory-bean");
    }

    @BeforeEach
    void extendClassPath() throws IOException {
        classPath = new ClassPathFolder(dir);
    }

    @AfterEach
    void restoreClassPath() throws IOException {
        classPath.close();
    }

    @Override
    Beans start(String body) {
        return SpringFiles.start(dir, body, false, Map.of());
    }

    @Override
    String containerPlaceholders(String key, String value) {
        return """
                <bean class="org.springframework.context.support.PropertySourcesPlaceholderConfigurer">
                  <property name="properties" value="%s=%s"/>
                </bean>
                """.formatted(key, value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{{alias:blue}}", "${alias:blue}"})
    void theEnvironmentServesBothKindsOfPlaceholder(String alias) throws Exception {
        Beans beans =
                SpringFiles.start(dir, server("tls", "certAlias='" + alias + "'"), true, Map.of("alias", "green"));

        assertThat(Pki.nameOf(beans.server("tls"))).isEqualTo("green");
    }

    @Test
    void aPasswordMayLookLikeAnExpressionOrAnEscapedPlaceholder() {
        Beans beans = start(containerPlaceholders("a", "b")
                + "<jsse:keyStoreParameters id='cas' resource='/ca.pem' password='#{1+1}\\${a}'/>");

        assertThat(Beans.call(beans.get("cas"), "getPassword")).isEqualTo("#{1+1}${a}");
    }

    @Test
    void aPropertyThatRefersToNothingIsNamedButNotShown() {
        Throwable failure = catchThrowable(() -> SpringFiles.start(
                dir,
                "<jsse:keyStoreParameters id='keys' resource='/keys.p12' password='{{pw}}'/>",
                true,
                Map.of("pw", SECRET + "${x}")));

        assertThat(trace(failure)).contains("pw: The property refers to").doesNotContain(SECRET);
    }

    @ParameterizedTest
    @ValueSource(strings = {"passwrd='hunter2'/>", "password='hunter2'>hunter2</jsse:keyStoreParameters>"})
    void theSchemasErrorsShowNoPassword(String rest) {
        Throwable failure = catchThrowable(
                () -> SpringFiles.start(dir, "<jsse:keyStoreParameters id='keys' " + rest, true, Map.of()));

        assertThat(trace(failure))
                .contains("tls.xml", "cvc-", "jsse:keyStoreParameters")
                .doesNotContain(SECRET);
    }

    @Test
    void anElementDirectlyInABeanIsRefused() {
        assertThatThrownBy(() -> start("<bean class='java.lang.Object'><jsse:secureRandomParameters/></bean>"))
                .hasMessageContainingAll("tls.xml", "is not allowed directly in a bean");
    }

    @Test
    void aWarningIsLoggedOnceForEachContextMade() {
        String body = "<jsse:sslContextParameters id='tls'><jsse:clientParameters"
                + " hostnameVerification='false'/></jsse:sslContextParameters>";

        assertThat(CapturedLog.warningsOf(() -> start(body).client("tls")))
                .singleElement()
                .asString()
                .contains("hostnameVerification");
    }
}
