package dev.jsse.spring.boot;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.jsse.JsseParameters;
import dev.jsse.internal.LoggedWarnings;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.junit.jupiter.api.Test;

/** Data flows one way: properties, parameters, settings, material, keys and trust and policy, contexts, components. */
class ArchitectureTest {

    private static final String CORE = "dev.jsse.internal.";
    private static final String BOOT = "dev.jsse.spring.boot.internal";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.jsse");

    /** Each may use only those before it. */
    private static final List<String> STAGES = List.of(
            "spiffe",
            "settings",
            "material",
            "dev",
            "identity",
            "trust",
            "policy",
            "handshake",
            "natives",
            "provider",
            "generation",
            "reload",
            "connection",
            "acme",
            "context",
            "jvm",
            "xml",
            "jetty");

    /** The starter's packages, each with those that it may use. */
    private static final Map<String, List<String>> STARTER = Map.ofEntries(
            Map.entry("properties", List.of()),
            Map.entry("binding", List.of("properties")),
            Map.entry("contexts", List.of("properties", "binding", "boot")),
            Map.entry("boot", List.of()),
            Map.entry("components", List.of("boot")),
            Map.entry("audit", List.of("properties", "binding")),
            Map.entry("server", List.of("audit", "binding", "contexts", "boot", "components")),
            Map.entry("jvm", List.of("binding", "contexts", "boot", "components")),
            Map.entry("web", List.of()),
            Map.entry("netty", List.of()),
            Map.entry("tcnative", List.of("netty")),
            Map.entry("diagnostics", List.of("binding", "contexts", "boot")),
            Map.entry("check", List.of("binding", "contexts", "server", "diagnostics")),
            Map.entry("testing", List.of("contexts", "boot", "jvm")));

    @Test
    void noStageKnowsALaterOne() {
        for (int i = 0; i < STAGES.size() - 1; i++) {
            String[] later = STAGES.stream()
                    .skip(i + 1L)
                    .map(stage -> CORE + stage + "..")
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(CORE + STAGES.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(CLASSES);
        }
    }

    @Test
    void crlsAndOcspKnowOnlyPathsOfTheRestOfTrust() {
        Map.of("path", List.of(".crl", ".ocsp", ""), "crl", List.of(".ocsp", ""), "ocsp", List.of(".crl", ""))
                .forEach((name, others) -> noClasses()
                        .that()
                        .resideInAPackage(CORE + "trust." + name)
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(others.stream()
                                .map(other -> CORE + "trust" + other)
                                .toArray(String[]::new))
                        .check(CLASSES));
    }

    @Test
    void onlyTheSettingsReadTheMutableParameters() {
        noClasses()
                .that()
                .resideInAnyPackage(STAGES.stream()
                        .filter(stage -> !stage.equals("settings") && !stage.equals("xml"))
                        .map(stage -> CORE + stage + "..")
                        .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .areAssignableTo(JsseParameters.class)
                .check(CLASSES);
    }

    @Test
    void theStrictCheckSeesEveryWarning() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(LoggedWarnings.class)
                .should()
                .callMethodWhere(target(name("getLogger")))
                .check(CLASSES);
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getCodeUnits().stream())
                        .filter(code ->
                                uses(code, Log.class, "warn|error|fatal") > uses(code, LoggedWarnings.class, "record")))
                .as("code that logs a warning without LoggedWarnings.record")
                .isEmpty();
    }

    private static long uses(JavaCodeUnit code, Class<?> owner, String methods) {
        return code.getAccessesFromSelf().stream()
                .filter(access -> access.getTargetOwner().isEquivalentTo(owner)
                        && access.getName().matches(methods))
                .count();
    }

    @Test
    void theCoreKnowsSpringOnlyInItsXmlSupport() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.jsse.spring..", CORE + "xml..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.springframework..", "dev.jsse.spring..")
                .check(CLASSES);
    }

    @Test
    void eachPackageOfTheStarterUsesOnlyWhatItMay() {
        STARTER.forEach((name, allowed) -> noClasses()
                .that()
                .resideInAPackage(BOOT + "." + name + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(STARTER.keySet().stream()
                        .filter(other -> !other.equals(name) && !allowed.contains(other))
                        .map(other -> BOOT + "." + other + "..")
                        .toArray(String[]::new))
                .check(CLASSES));
    }

    @Test
    void noPackageEscapesTheseRules() {
        assertThat(CLASSES.getPackage(BOOT).getSubpackages())
                .extracting(JavaPackage::getRelativeName)
                .containsExactlyInAnyOrderElementsOf(STARTER.keySet());
        assertThat(CLASSES.getPackage("dev.jsse.internal").getSubpackages())
                .extracting(JavaPackage::getRelativeName)
                .containsExactlyInAnyOrderElementsOf(STAGES);
    }

    @Test
    void aComponentIsWrittenWithThePublicApiAndKnowsNoParameters() {
        noClasses()
                .that()
                .resideInAPackage(BOOT + ".components..")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(JsseParameters.class)
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage(CORE + ".")
                .check(CLASSES);
        slices().matching(BOOT + ".components.(*)").should().beFreeOfCycles().check(CLASSES);
    }
}
