package dev.jsse.data;

import dev.jsse.kit.CommonPoolContract;
import org.springframework.ldap.core.ContextSource;

class CommonPoolTest extends CommonPoolContract {

    @Override
    protected void configure(int port) {
        turnOn("ldap");
        properties.put("spring.ldap.urls", "ldaps://localhost:" + port);
        properties.put("spring.ldap.username", "cn=admin");
        properties.put("spring.ldap.password", "hunter2");
    }

    public static void main(String[] arguments) throws Exception {
        callOnCommonPool("Ldap", app -> app.getBean(ContextSource.class)::getReadOnlyContext);
    }
}
