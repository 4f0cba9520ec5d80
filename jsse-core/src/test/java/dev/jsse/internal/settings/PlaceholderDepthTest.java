package dev.jsse.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaceholderDepthTest {

    @Test
    void defaultsNestUpToTheLimitAndAnyNumberMayFollowEachOther() {
        assertThat(resolve("{{a:".repeat(32) + "x" + "}}".repeat(32))).isEqualTo("x");
        assertThat(resolve("{{a:" + "{{b:x}}".repeat(2000) + "}}")).isEqualTo("x".repeat(2000));
    }

    @ParameterizedTest
    @CsvSource({"{{a:, 33", "{{a:, 2000", "{{a:, 1000000", "{{sys:no.such.name:, 2000"})
    void deeperNestingIsRefusedByName(String opening, int levels) {
        assertThatThrownBy(() -> resolve(opening.repeat(levels) + "hunter2" + "}}".repeat(levels)))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageStartingWith("password: Placeholders are nested more than 32 levels deep.")
                .hasMessageNotContaining("hunter2");
    }

    private static String resolve(String text) {
        return Placeholders.resolve(text, key -> null, Setting.JAVA.child("password"), true);
    }
}
