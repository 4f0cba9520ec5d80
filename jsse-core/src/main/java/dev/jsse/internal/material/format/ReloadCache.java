package dev.jsse.internal.material.format;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Carries parsed files and checked keys from one load to the next, so that a reload pays only for what has changed.
 * An entry that a load does not ask for is dropped. Nothing that depends on the time may be kept here.
 */
public final class ReloadCache {

    private final Map<Object, Object> current = new HashMap<>();
    private Map<Object, Object> previous = Map.of();

    /** The cache for the reload that follows this load. */
    public ReloadCache next() {
        ReloadCache next = new ReloadCache();
        next.previous = current;
        return next;
    }

    /** The key must cover all that the value is computed from, and always stand for the same type of value. */
    @SuppressWarnings("unchecked")
    public <T> T get(Object key, Supplier<T> compute) {
        Object kept = previous.get(key);
        T value = kept != null ? (T) kept : compute.get();
        current.put(key, value);
        return value;
    }

    /** Ends the load, so that replaced private keys don't stay in memory. */
    public void dropPrevious() {
        previous = Map.of();
    }
}
