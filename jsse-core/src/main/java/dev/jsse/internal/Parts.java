package dev.jsse.internal;

import dev.jsse.TlsConfigurationException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Lets the parts of a load fail one by one. At start-up any failure is thrown. At a reload it is recorded and the
 * part's last good value stands in, so that an unfit file never holds back a revocation or the removal of a CA.
 */
public final class Parts {

    /** A part that fails keeps the parts inside it too, so these always describe the value in use. */
    private record Part(Object value, Map<Object, Part> inside) {}

    private final Map<Object, Part> lastGood;
    private final Map<Object, Part> loaded = new HashMap<>();
    private final boolean reload;
    private final List<Throwable> failures;

    private Parts(Map<Object, Part> lastGood, boolean reload, List<Throwable> failures) {
        this.lastGood = lastGood;
        this.reload = reload;
        this.failures = failures;
    }

    /** For a load that has nothing to fall back on. */
    public static Parts first() {
        return new Parts(Map.of(), false, new ArrayList<>());
    }

    /** For the reload that follows this load. */
    public Parts next() {
        return new Parts(loaded, true, new ArrayList<>());
    }

    public boolean isReload() {
        return reload;
    }

    /**
     * Loads a part and remembers its value.
     *
     * @param key names the part in every load, and always stands for the same type of value
     * @param loader is given the parts inside this one
     * @param none stands in for a part that has never been good
     */
    @SuppressWarnings("unchecked")
    public <T> T load(Object key, Function<Parts, T> loader, T none) {
        Part before = lastGood.getOrDefault(key, new Part(none, Map.of()));
        Parts inside = new Parts(before.inside(), reload, failures);
        Part part = loadOr(() -> new Part(loader.apply(inside), inside.loaded), () -> before);
        loaded.put(key, part);
        return (T) part.value();
    }

    /** Loads a part whose last good value the caller has. */
    public <T> T loadOr(Supplier<T> loader, Supplier<T> lastGoodValue) {
        try {
            return loader.get();
        } catch (RuntimeException | Error e) {
            // An Error too, as from a provider that lacks a class.
            if (!reload) {
                throw e;
            }
            failures.add(e);
            return lastGoodValue.get();
        }
    }

    /** Tells of a part that the caller leaves out. */
    public void fail(TlsConfigurationException failure) {
        if (!reload) {
            throw failure;
        }
        failures.add(failure);
    }

    /** The failures of the whole load so far. */
    public List<Throwable> failures() {
        return List.copyOf(failures);
    }
}
