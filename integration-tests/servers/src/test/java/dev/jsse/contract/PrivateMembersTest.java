package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jsse.spring.boot.internal.components.reflect.PrivateMembers;
import org.junit.jupiter.api.Test;
import org.springframework.util.ClassUtils;

/** This module has Undertow. The client modules check the other libraries. */
class PrivateMembersTest {

    @Test
    void eachDeclaredMemberOfUndertowExists() {
        assumeTrue(ClassUtils.isPresent("io.undertow.Undertow", null));
        assertThat(PrivateMembers.ALL.values())
                .filteredOn(declared -> declared.component().equals("undertow"))
                .isNotEmpty()
                .allMatch(declared -> ClassUtils.isPresent(declared.owner(), null));
        PrivateMembers.check("undertow", null);
    }
}
