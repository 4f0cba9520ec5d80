package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.Security;
import java.util.List;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.WebApplicationType;

/** A server on a Boot version, as servlet or reactive server, or with no web type as the Undertow listener. */
record ServerVariant(String server, String boot, WebApplicationType type) {

    static {
        // Newer JVMs forbid static RSA outright, which would hide whether it is our defaults that refuse it.
        Security.setProperty("jdk.tls.disabledAlgorithms", "SSLv3, TLSv1, TLSv1.1, RC4, DES, 3DES_EDE_CBC, anon, NULL");
    }

    /** Those of this JVM, whose class path has one server. */
    static List<ServerVariant> all() {
        String server = System.getProperty("server");
        String boot = System.getProperty("boot");
        assertThat(SpringBootVersion.getVersion()).isEqualTo(boot);
        List<WebApplicationType> types = List.of(WebApplicationType.SERVLET, WebApplicationType.REACTIVE);
        if (server.equals("netty")) {
            types = List.of(WebApplicationType.REACTIVE);
        } else if (server.equals("undertow") && boot.startsWith("4")) {
            types = List.of(WebApplicationType.NONE);
        }
        return types.stream().map(type -> new ServerVariant(server, boot, type)).toList();
    }

    static List<ServerVariant> embedded() {
        return all().stream().filter(pair -> !pair.isListener()).toList();
    }

    static List<ServerVariant> oncePerServer() {
        return embedded().stream().limit(1).toList();
    }

    /** One pair for each Boot version, for what does not depend on the server. */
    static List<ServerVariant> oncePerLine() {
        return all().stream()
                .filter(pair -> pair.server().equals("tomcat"))
                .limit(1)
                .toList();
    }

    boolean isListener() {
        return type == WebApplicationType.NONE;
    }

    String component() {
        return "ssl.component." + server;
    }

    String flag() {
        return component() + ".use-global-ssl-context-parameters";
    }
}
