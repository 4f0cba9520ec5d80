package dev.jsse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What all parameter beans share: where placeholders and class-path resources are looked up. Nested parameters use
 * their parent's unless they have their own.
 *
 * <p>Numbers, flags and enums are kept as text, so that each can hold a <code>{{key}}</code> or
 * <code>{{key:default}}</code> placeholder. Values are checked when a context is made, not when they are set.
 */
public abstract class JsseParameters {

    private @Nullable PlaceholderResolver context;
    private @Nullable ClassLoader classLoader;

    JsseParameters() {}

    public @Nullable PlaceholderResolver getContext() {
        return context;
    }

    /** Supplies the values of placeholders. With none, all text is literal. */
    public void setContext(@Nullable PlaceholderResolver context) {
        this.context = context;
    }

    public @Nullable ClassLoader getClassLoader() {
        return classLoader;
    }

    /** Where class-path resources are looked up; by default the thread's context class loader. */
    public void setClassLoader(@Nullable ClassLoader classLoader) {
        this.classLoader = classLoader;
    }

    /** Copies first, so that a list can be set to itself. */
    static <T> void replace(List<T> live, List<T> values) {
        List<T> copy = new ArrayList<>(values);
        live.clear();
        live.addAll(copy);
    }
}
