package dev.jsse.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.PlaceholderResolver;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PlaceholderPropertiesTest {

    @Provide
    Arbitrary<String> anything() {
        return Arbitraries.strings().withChars("{{{}}}:\\$ak ").ofMaxLength(14);
    }

    @Provide
    Arbitrary<String> plain() {
        return Arbitraries.strings().withChars(":\\$ak /").ofMaxLength(6);
    }

    @Property(seed = "30")
    void anyTextSurvivesEscaping(@ForAll("anything") String text) {
        assertThat(resolve(text.replace("{{", "{{{{"), key -> "replaced")).isEqualTo(text);
    }

    @Property(seed = "31")
    void aValueIsTakenLiterallyAndBeatsTheDefault(
            @ForAll("plain") String before, @ForAll("anything") String value, @ForAll("plain") String after) {
        assertThat(resolve(before + "{{k}}" + after + "{{k:other}}", Map.of("k", value)::get))
                .isEqualTo(before + value + after + value);
    }

    @Property(seed = "32")
    void aDefaultStandsInAndMayHoldAPlaceholder(@ForAll("plain") String fallback, @ForAll("anything") String value) {
        assertThat(resolve("{{missing:" + fallback + "{{k}}}}", Map.of("k", value)::get))
                .isEqualTo(fallback + value);
    }

    @Property(seed = "33")
    void anyTextResolvesOrGetsOurError(@ForAll("anything") String text) {
        Throwable failure = catchThrowable(() -> resolve(text, key -> null));
        if (failure != null) {
            assertThat(text).contains("{{");
            assertThat(failure).isInstanceOf(TlsConfigurationException.class);
        }
    }

    private static String resolve(String text, PlaceholderResolver resolver) {
        return Placeholders.resolve(text, resolver, Setting.JAVA, false);
    }
}
