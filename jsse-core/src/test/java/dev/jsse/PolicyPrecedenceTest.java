package dev.jsse;

import static dev.jsse.Fixtures.AES_128;
import static dev.jsse.Fixtures.AES_256;
import static dev.jsse.Fixtures.SHA_1;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.filter;
import static dev.jsse.Fixtures.protocols;
import static dev.jsse.Fixtures.server;
import static dev.jsse.Fixtures.suites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Compares what a side enables with a model that applies the four levels from the weakest up. */
class PolicyPrecedenceTest {

    private static final List<String> SUITES =
            List.of("TLS_AES_128_GCM_SHA256", "TLS_AES_256_GCM_SHA384", AES_128, AES_256, SHA_1);
    private static final List<String> SUITE_PATTERNS =
            List.of(".*", "TLS_AES_.*", ".*_128_.*", ".*GCM.*", ".*_SHA", "AES", AES_256);

    record Level(List<String> list, List<String> include, List<String> exclude) {

        List<String> over(List<String> weaker, List<String> supported) {
            if (list != null) {
                return list;
            }
            List<String> result = new ArrayList<>(include.isEmpty() ? weaker : supported);
            result.removeIf(name -> (!include.isEmpty() && !name.matches(String.join("|", include)))
                    || name.matches(String.join("|", exclude)));
            return result;
        }
    }

    @Provide
    Arbitrary<Level> suiteLevels() {
        return levels(SUITES, SUITE_PATTERNS);
    }

    @Provide
    Arbitrary<Level> protocolLevels() {
        return levels(List.of(TLS_1_2, TLS_1_3), List.of("TLSv1\\.[23]", TLS_1_2, TLS_1_3, "TLSv1\\."));
    }

    private static Arbitrary<Level> levels(List<String> names, List<String> patterns) {
        Arbitrary<List<String>> some = Arbitraries.of(patterns).list().ofMaxSize(2);
        return Combinators.combine(
                        Arbitraries.of(names)
                                .list()
                                .uniqueElements()
                                .ofMinSize(1)
                                .ofMaxSize(names.size())
                                .injectNull(0.65),
                        some,
                        Arbitraries.of(patterns).list().ofMaxSize(1))
                .as(Level::new);
    }

    @Property(seed = "20", tries = 300)
    void suitesFollowTheFirstLevelThatIsSet(
            @ForAll("suiteLevels") Level shared, @ForAll("suiteLevels") Level side, @ForAll boolean server) {
        check(shared, side, server, SSLParameters::getCipherSuites, (bean, level) -> {
            bean.setCipherSuites(
                    level.list() == null ? null : suites(level.list().toArray(new String[0])));
            bean.setCipherSuitesFilter(filter(level.include(), level.exclude()));
        });
    }

    @Property(seed = "21", tries = 200)
    void protocolsFollowTheFirstLevelThatIsSet(
            @ForAll("protocolLevels") Level shared, @ForAll("protocolLevels") Level side, @ForAll boolean server) {
        check(shared, side, server, SSLParameters::getProtocols, (bean, level) -> {
            bean.setSecureSocketProtocols(
                    level.list() == null ? null : protocols(level.list().toArray(new String[0])));
            bean.setSecureSocketProtocolsFilter(filter(level.include(), level.exclude()));
        });
    }

    private static void check(
            Level shared,
            Level side,
            boolean server,
            Function<SSLParameters, String[]> names,
            BiConsumer<BaseSSLContextParameters, Level> set) {
        SSLContextParameters parameters = server();
        List<String> supported =
                List.of(names.apply(parameters.createSSLContext().getSupportedSSLParameters()));
        List<String> clientSide = shared.over(
                List.of(names.apply(parameters.createClientSSLContext().getDefaultSSLParameters())), supported);
        List<String> serverSide = shared.over(
                List.of(names.apply(parameters.createServerSSLContext().getDefaultSSLParameters())), supported);
        List<String> expected = side.over(server ? serverSide : clientSide, supported);
        set.accept(parameters, shared);
        set.accept(server ? parameters.getServerParameters() : parameters.getClientParameters(), side);

        // Both sides are checked at once, and the renegotiation signal alone is no suite.
        if (Stream.of(expected, clientSide, server ? clientSide : serverSide)
                .anyMatch(enabled -> enabled.stream().allMatch(name -> name.endsWith("_SCSV")))) {
            assertThatThrownBy(parameters::createSSLContext).isInstanceOf(TlsConfigurationException.class);
        } else {
            SSLContext context = server ? parameters.createServerSSLContext() : parameters.createClientSSLContext();
            assertThat(names.apply(context.createSSLEngine().getSSLParameters()))
                    .containsExactlyElementsOf(expected);
        }
    }
}
