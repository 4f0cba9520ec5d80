package dev.jsse.internal.natives;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An optional library with native code, which is looked for once and tried once. The caller holds a lock. */
final class NativeLibrary {

    /** Loads the native code, and throws if it is unfit. */
    @FunctionalInterface
    interface Check {
        void run(Class<?> type) throws ReflectiveOperationException;
    }

    private final String name;
    private final @Nullable Class<?> type;
    private final Check check;
    private boolean tried;
    private boolean logged;
    private @Nullable Throwable failure;

    NativeLibrary(String name, String className, Check check) {
        this.name = name;
        this.type = find(className);
        this.check = check;
    }

    boolean isPresent() {
        return type != null;
    }

    Class<?> type() {
        return Objects.requireNonNull(type);
    }

    /** Logs a failure the first time. */
    boolean isUsable(Setting setting) {
        Throwable cause = failure();
        if (cause != null && !logged) {
            logged = true;
            Warnings.logged().add(setting + ": " + problem(cause) + " The JDK does its work.");
        }
        return isPresent() && cause == null;
    }

    /** Throws if the library is there and unfit. */
    void require(Setting setting) {
        Throwable cause = failure();
        if (cause != null) {
            throw setting.error(problem(cause), "Use its build for this platform, remove it, or choose auto.", cause);
        }
    }

    private @Nullable Throwable failure() {
        if (!tried && type != null) {
            tried = true;
            try {
                check.run(type);
            } catch (InvocationTargetException e) {
                failure = Objects.requireNonNullElse(e.getCause(), e);
            } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
                failure = e;
            }
        }
        return failure;
    }

    private String problem(Throwable cause) {
        Throwable reason = Objects.requireNonNullElse(cause.getCause(), cause);
        return name + " is on the class path, but does not load (" + Text.printable(reason.toString()) + ").";
    }

    private @Nullable Class<?> find(String className) {
        try {
            return Class.forName(className, false, NativeLibrary.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            return null;
        }
    }
}
