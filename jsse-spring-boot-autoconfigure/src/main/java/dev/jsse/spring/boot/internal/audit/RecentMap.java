package dev.jsse.spring.boot.internal.audit;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that forgets the entry that was put in first once it is full. */
final class RecentMap<K, V> extends LinkedHashMap<K, V> {

    private static final long serialVersionUID = 1L;

    private long forgotten;

    long forgotten() {
        return forgotten;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        boolean full = size() > ConnectionTable.MOST_ROWS;
        forgotten += full ? 1 : 0;
        return full;
    }
}
