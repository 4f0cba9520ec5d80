package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.spring.boot.internal.components.reflect.PrivateMembers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootVersion;
import org.springframework.util.ClassUtils;

/** Checks the declared private members against the libraries of one module, on each Boot version. */
public abstract class PrivateMembersContract {

    /** The module that has each component's libraries. */
    private static final Map<String, String> MODULES = Map.of(
            "data", "jdbc|ldap|mongodb|r2dbc|redis",
            "rpc", "grpc-client|grpc-server|kafka|oauth2|rabbitmq|rsocket|tomcat",
            "clients", "cometd|http|http4|http5|jetty|mina|netty",
            "servers", "undertow");

    private static final boolean BOOT_3 = SpringBootVersion.getVersion().startsWith("3.");

    /** The classes and members that this Boot version's libraries do not have. */
    private static final String ABSENT = BOOT_3
            ? ".*(\\.grpc\\.|restclient\\.|ShareConsumer|RestClientOpaque|client\\.amqp\\.|"
                    + "amqp\\.client\\.|[#$][Nn]etty(Conf|\\?)).*"
            : ".*boot\\.web\\.client\\.RestTemplateBuilder#.*";

    private final String module;

    protected PrivateMembersContract(String module) {
        this.module = module;
    }

    @Test
    void eachDeclaredMemberExists() {
        assertThat(PrivateMembers.ALL.values())
                .allMatch(declared -> declared.component().matches(String.join("|", MODULES.values())));
        List<PrivateMembers> ours = PrivateMembers.ALL.values().stream()
                .filter(declared -> declared.component().matches(MODULES.get(module)))
                .toList();
        assertThat(ours).isNotEmpty();
        List<String> missing = new ArrayList<>();
        for (PrivateMembers declared : ours) {
            for (String member : declared.members()) {
                if (!ClassUtils.isPresent(declared.owner(), null)
                        || PrivateMembers.find(ClassUtils.resolveClassName(declared.owner(), null), member) == null) {
                    missing.add(declared.owner() + "#" + member);
                }
            }
            PrivateMembers.check(declared.component(), null);
        }
        assertThat(missing).filteredOn(member -> !member.matches(ABSENT)).isEmpty();
    }
}
