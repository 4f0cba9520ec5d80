package dev.jsse.spring.boot.internal.components.ldap;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.SocketFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;

/**
 * JNDI takes a socket factory only as the name of a class with a static {@code getDefault()}. One such class would be
 * one factory for the whole JVM, so each factory gets a class of its own, which has nothing but that method.
 */
final class SocketFactoryClasses {

    private static final String PREFIX = SocketFactoryClasses.class.getPackageName() + ".LdapSocketFactory";
    private static final AtomicLong LAST = new AtomicLong();
    private static final Map<String, SocketFactory> FACTORIES = new ConcurrentHashMap<>();

    private SocketFactoryClasses() {}

    /** For the classes that are defined here. */
    static SocketFactory factoryOf(String className) {
        return Objects.requireNonNull(FACTORIES.get(className), "The application that secured this source has closed");
    }

    static boolean isOne(@Nullable Object className) {
        return className != null && FACTORIES.containsKey(className);
    }

    /** The name of a new class that gives this factory. */
    static String define(SocketFactory factory) {
        String name = PREFIX + LAST.incrementAndGet();
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name.replace('.', '/'), null, "java/lang/Object", null);
        MethodVisitor method = type.visitMethod(
                Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "getDefault", "()Ljavax/net/SocketFactory;", null, null);
        method.visitLdcInsn(name);
        method.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                SocketFactoryClasses.class.getName().replace('.', '/'),
                "factoryOf",
                "(Ljava/lang/String;)Ljavax/net/SocketFactory;",
                false);
        method.visitInsn(Opcodes.ARETURN);
        method.visitMaxs(0, 0);
        try {
            MethodHandles.lookup().defineClass(type.toByteArray());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("A class can't be defined in our own package", e);
        }
        FACTORIES.put(name, factory);
        return name;
    }

    static void release(String className) {
        FACTORIES.remove(className);
    }
}
