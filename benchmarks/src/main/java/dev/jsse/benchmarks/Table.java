package dev.jsse.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The figures of one measure: a row for each contender, with one figure for each round. */
final class Table {

    private final String title;
    private final String unit;
    private final String base;
    private final Map<String, List<Double>> rows = new TreeMap<>();

    /** Each row is shown as a multiple of the one named {@code base}. */
    Table(String title, String unit, String base) {
        this.title = title;
        this.unit = unit;
        this.base = base;
    }

    void add(String row, double figure) {
        rows.computeIfAbsent(row, unused -> new ArrayList<>()).add(figure);
    }

    /** Round by round, so that whatever slowed the machine for a while cancels out. */
    Spread ratio(String row, String other) {
        List<Double> above = Objects.requireNonNull(rows.get(row), row);
        List<Double> below = Objects.requireNonNull(rows.get(other), other);
        return Spread.of(IntStream.range(0, above.size())
                .mapToObj(round -> above.get(round) / below.get(round))
                .toList());
    }

    String format() {
        StringBuilder text = new StringBuilder(title).append(System.lineSeparator());
        rows.forEach((row, figures) -> text.append(String.format(
                Locale.ROOT,
                "  %-32s %9.2f %s  %s x %s, %d rounds%n",
                row,
                Spread.of(figures).median(),
                unit,
                ratio(row, base),
                base,
                figures.size())));
        return text.toString();
    }
}
