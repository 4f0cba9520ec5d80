package dev.jsse.spring.boot;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.jsse.JsseParameters;
import dev.jsse.internal.material.Inputs;
import dev.jsse.internal.material.Stores;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import java.util.List;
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
            "settings",
            "material",
            "dev",
            "identity",
            "trust",
            "policy",
            "natives",
            "generation",
            "reload",
            "connection",
            "context");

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
    void onlyTheFirstStageReadsTheMutableParameters() {
        noClasses()
                .that()
                .resideInAnyPackage(STAGES.stream()
                        .skip(1)
                        .map(stage -> CORE + stage + "..")
                        .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .areAssignableTo(JsseParameters.class)
                .check(CLASSES);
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
    void aComponentKnowsNoParametersAndReadsNoMaterial() {
        DescribedPredicate<JavaClass> components = resideInAPackage(BOOT + ".components..")
                .and(DescribedPredicate.not(
                        JavaClass.Predicates.resideInAnyPackage(BOOT + ".properties", BOOT + ".diagnostics")));
        noClasses()
                .that(components)
                .should()
                .dependOnClassesThat()
                .areAssignableTo(JsseParameters.class)
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Stores.class, Inputs.class, ContextProperties.class)
                .check(CLASSES);
        slices().matching(BOOT + ".components.(*)").should().beFreeOfCycles().check(CLASSES);
    }
}
