package dev.jsse.spring.boot.internal.components.ldap;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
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

    private static final String SUPPLIER = "Ljava/util/function/Supplier;";
    private static final Map<String, SocketFactory> FACTORIES = new ConcurrentHashMap<>();

    private SocketFactoryClasses() {}

    private static SocketFactory factoryOf(String className) {
        return Objects.requireNonNull(FACTORIES.get(className), "The application that secured this source has closed");
    }

    static boolean isOne(@Nullable Object className) {
        return className != null && FACTORIES.containsKey(className);
    }

    /** The name of a new class that gives this factory. */
    static String define(SocketFactory factory) {
        Class<?> neighbor = neighbor();
        String name = neighbor.getPackageName() + ".JsseLdapSocketFactory"
                + UUID.randomUUID().toString().replace("-", "");
        Supplier<SocketFactory> source = () -> factoryOf(name);
        try {
            MethodHandles.privateLookupIn(neighbor, MethodHandles.lookup())
                    .defineClass(bytecode(name.replace('.', '/')))
                    .getField("source")
                    .set(null, source);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("A class can't be defined beside " + neighbor.getName(), e);
        }
        FACTORIES.put(name, factory);
        return name;
    }

    static void release(String className) {
        FACTORIES.remove(className);
    }

    /**
     * JNDI asks the thread's class loader for the class. On the common pool that is the system's, which sees only the
     * launcher of an executable jar. A class beside the launcher's class loader is visible to every thread.
     */
    private static Class<?> neighbor() {
        Class<?> loader = SocketFactoryClasses.class.getClassLoader().getClass();
        return ClassLoader.getSystemClassLoader().equals(loader.getClassLoader())
                        && !loader.getModule().isNamed()
                ? loader
                : SocketFactoryClasses.class;
    }

    /** It links only to the JDK, because its class loader may not see ours. */
    private static byte[] bytecode(String name) {
        int publicStatic = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
        type.visitField(publicStatic | Opcodes.ACC_VOLATILE, "source", SUPPLIER, null, null);
        MethodVisitor method = type.visitMethod(publicStatic, "getDefault", "()Ljavax/net/SocketFactory;", null, null);
        method.visitFieldInsn(Opcodes.GETSTATIC, name, "source", SUPPLIER);
        method.visitMethodInsn(
                Opcodes.INVOKEINTERFACE, "java/util/function/Supplier", "get", "()Ljava/lang/Object;", true);
        method.visitTypeInsn(Opcodes.CHECKCAST, "javax/net/SocketFactory");
        method.visitInsn(Opcodes.ARETURN);
        method.visitMaxs(0, 0);
        return type.toByteArray();
    }
}
