package dev.jsse.applications;

import dev.jsse.testing.Unchecked;
import java.io.File;
import java.lang.annotation.Annotation;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.description.annotation.AnnotationDescription;
import net.bytebuddy.dynamic.DynamicType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.TestPropertySource;
import org.springframework.util.ClassUtils;

/** Writes a user's test class at run time, because its annotations have other packages in each Boot version. */
final class TestContexts {

    private static final AtomicInteger COUNT = new AtomicInteger();

    private TestContexts() {}

    /** The context that Spring's test framework makes for a subclass with whichever of these annotations exist. */
    static ConfigurableApplicationContext of(Class<?> base, String[] properties, String... annotations) {
        DynamicType.Unloaded<?> made = new ByteBuddy()
                .subclass(base)
                .name(base.getPackageName() + ".Written" + COUNT.incrementAndGet())
                .annotateType(Stream.of(annotations)
                        .map(name -> "org.springframework.boot." + name)
                        .filter(name -> ClassUtils.isPresent(name, null))
                        .map(name -> ClassUtils.resolveClassName(name, null).asSubclass(Annotation.class))
                        .map(type -> AnnotationDescription.Builder.ofType(type).build())
                        .toList())
                .annotateType(AnnotationDescription.Builder.ofType(TestPropertySource.class)
                        .defineArray(
                                "properties",
                                Stream.concat(ApplicationTest.DEFAULTS.stream(), Stream.of(properties))
                                        .toArray(String[]::new))
                        .build())
                .make();
        // As a file, because Boot reads a test's annotations from there.
        Class<?> test = Unchecked.get(() -> {
            made.saveIn(new File("target/test-classes"));
            return Class.forName(made.getTypeDescription().getName());
        });
        return (ConfigurableApplicationContext)
                new TestContextManager(test).getTestContext().getApplicationContext();
    }
}
