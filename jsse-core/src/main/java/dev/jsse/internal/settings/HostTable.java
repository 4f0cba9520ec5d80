package dev.jsse.internal.settings;

import dev.jsse.internal.HostName;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the value of the entry that fits a destination best, in a time that does not grow with the number of entries.
 * An exact entry beats a pattern, a longer pattern a shorter one, and then an entry with a port one without. Fill it
 * before it is shared between threads.
 */
public final class HostTable<T> {

    private record Row<T>(HostPattern pattern, T value) {}

    private final Map<Object, Map<Integer, Row<T>>> rows = new HashMap<>();
    private final NavigableSet<Integer> prefixLengths = new TreeSet<>(Comparator.reverseOrder());

    /** Throws if the entry is there already with another value. */
    public void put(HostPattern pattern, T value) {
        Row<T> earlier = rows.computeIfAbsent(pattern.key(), key -> new HashMap<>())
                .putIfAbsent(pattern.port(), new Row<>(pattern, value));
        if (earlier != null && !earlier.value().equals(value)) {
            throw pattern.setting()
                    .error(
                            "'" + pattern + "' is also listed by another context, as '" + earlier.pattern() + "' in "
                                    + earlier.pattern().setting() + ".",
                            "Keep it in one context, or give one of the two entries a port.");
        }
        if (pattern.key() instanceof AddressBlock block) {
            prefixLengths.add(block.prefixLength());
        }
    }

    /** Null if no entry fits. Nothing is looked up, so a name fits no block and an address no name. */
    public @Nullable T find(String host, int port) {
        if (rows.isEmpty()) {
            return null;
        }
        HostName name = new HostName(host);
        T found = name.isAddress() ? byAddress(name.text(), port) : byName(name.text(), port);
        return found != null ? found : get(HostPattern.ANY_HOST, port);
    }

    private @Nullable T byName(String name, int port) {
        T found = get(name, port);
        for (int dot = name.indexOf('.', 1); found == null && dot > 0; dot = name.indexOf('.', dot + 1)) {
            found = get("*" + name.substring(dot), port);
        }
        return found;
    }

    private @Nullable T byAddress(String literal, int port) {
        AddressBlock address = AddressBlock.ofLiteral(literal);
        if (address == null) {
            return null;
        }
        for (int length : prefixLengths.tailSet(address.prefixLength(), true)) {
            T found = get(address.widenedTo(length), port);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private @Nullable T get(Object key, int port) {
        Map<Integer, Row<T>> byPort = rows.get(key);
        Row<T> row = byPort == null ? null : byPort.getOrDefault(port, byPort.get(HostPattern.ANY_PORT));
        return row == null ? null : row.value();
    }
}
