package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.ProductionJvm;
import dev.jsse.testing.TestCertificate;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ModifierSupport;
import org.junit.platform.commons.support.ReflectionSupport;

/** Runs some contract tests of a subclass's package once more, for all their rows, in a {@link ProductionJvm}. */
@Tag("slow")
public abstract class ProductionContract {

    /** Between them they contradict the platform's key, CA, protocol and suites. */
    private static final List<String> OF_CLIENTS =
            List.of("itPresentsTheAliasAndAcceptsOnlyOurCaAndTheRightHost", "itSendsTheServerNameAndKeepsToTls13");

    /** The names of the test methods for the package's servers. */
    protected List<String> ofServers() {
        return List.of();
    }

    /** Whether some client of the package follows the JVM's proxy properties. */
    protected abstract boolean usesProxy();

    @Test
    @Timeout(300)
    void theContextRulesEveryComponent(@TempDir Path folder) throws Exception {
        List<String> arguments = new ArrayList<>(List.of("-Dboot=" + System.getProperty("boot")));
        Stream.concat(OF_CLIENTS.stream(), ofServers().stream())
                .map(this::methodsNamed)
                .forEach(arguments::addAll);
        // ClientTest puts its own foreign CA into the JVM's trust store.
        try (Proxies proxy = new Proxies();
                ProductionJvm jvm = ProductionJvm.start(
                        folder, TestCertificate.ca("Platform CA"), proxy.port(), ProductionContract.class, arguments)) {
            assertThat(jvm.process().waitFor()).as(jvm::log).isZero();
            assertThat(proxy.connections() > 0).as("use of the proxy").isEqualTo(usesProxy());
            jvm.log().lines().filter(line -> line.contains("tests successful")).forEach(System.out::println);
        }
    }

    /** As JUnit's selectors spell them. */
    private List<String> methodsNamed(String name) {
        List<String> selectors = new ArrayList<>();
        for (Class<?> type : ReflectionSupport.findAllClassesInPackage(
                getClass().getPackageName(),
                found -> !ModifierSupport.isAbstract(found),
                found -> found.endsWith("Test"))) {
            for (Method method : ReflectionSupport.findMethods(
                    type, found -> found.getName().equals(name), HierarchyTraversalMode.TOP_DOWN)) {
                selectors.add(Stream.of(method.getParameterTypes())
                        .map(Class::getName)
                        .collect(Collectors.joining(",", type.getName() + "#" + name + "(", ")")));
            }
        }
        assertThat(selectors).as(name).isNotEmpty();
        return selectors;
    }

    public static void main(String[] methods) throws Exception {
        ProductionJvm.assertInside();
        ToolProvider junit = ServiceLoader.load(ToolProvider.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(tool -> tool.name().equals("junit"))
                .findFirst()
                .orElseThrow();
        String[] arguments = Stream.concat(
                        Stream.of("execute", "--details=summary", "--disable-ansi-colors", "--fail-if-no-tests"),
                        Stream.of(methods).map(method -> "--select-method=" + method))
                .toArray(String[]::new);
        System.exit(junit.run(System.out, System.err, arguments));
    }
}
