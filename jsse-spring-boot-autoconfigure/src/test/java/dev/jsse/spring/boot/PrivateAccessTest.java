package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import dev.jsse.spring.boot.internal.components.reflect.PrivateMembers;
import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Opcodes;

/** A private member that is gone, or that was never declared, is an error. */
class PrivateAccessTest {

    private static final String POOL = "org.apache.tomcat.jdbc.pool.DataSourceProxy";

    private final String undeclared = "secret";

    @Test
    void aMemberThatIsGoneStopsItsOwnComponentOnly() {
        ClassLoader laterVersion = new ClassLoader(null) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                if (!name.equals(POOL)) {
                    throw new ClassNotFoundException(name);
                }
                ClassWriter type = new ClassWriter(0);
                type.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name.replace('.', '/'), null, "java/lang/Object", null);
                byte[] bytes = type.toByteArray();
                return defineClass(name, bytes, 0, bytes.length);
            }
        };
        assertThatThrownBy(() -> PrivateMembers.check("jdbc", laterVersion))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContainingAll("ssl.component.jdbc", POOL, "'pool'");
        PrivateMembers.check("ldap", laterVersion);
    }

    @Test
    void anUndeclaredMemberIsNotReached() {
        assertThatThrownBy(() -> PrivateAccess.field(this, "undeclared"))
                .hasMessageContaining(PrivateMembers.RESOURCE)
                .hasMessageNotContaining(undeclared);
    }
}
