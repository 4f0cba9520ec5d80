package dev.jsse.spring.boot.internal.components.grpc;

import org.springframework.core.ResolvableType;

/** Knows factories whose calls never leave the JVM: Spring gRPC's, and those of Boot's tests. */
final class InProcess {

    private InProcess() {}

    /** Goes by the name of the builder's class, whose jar most applications lack. */
    static boolean is(Object factory, Class<?> base) {
        return ResolvableType.forInstance(factory)
                .as(base)
                .getGeneric()
                .toClass()
                .getName()
                .startsWith("io.grpc.inprocess.");
    }
}
