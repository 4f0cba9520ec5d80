package dev.jsse.spring.boot.internal.contexts;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/** Which classes have taken which parts of one bundle. A library enforces no more of a context than it takes. */
public final class BundleUsage {

    /** What a library can take from a bundle. */
    enum Part {
        CONTEXT,
        MANAGERS,
        TRUST_MANAGERS,
        STORES,
        OPTIONS
    }

    private final Map<String, Set<Part>> byCaller = new ConcurrentSkipListMap<>();

    /** Notes that the class which is calling the bundle takes this part, and returns that class's name. */
    String record(Part part) {
        String caller = caller();
        byCaller.computeIfAbsent(caller, unused -> ConcurrentHashMap.newKeySet())
                .add(part);
        return caller;
    }

    /** One sentence for each class that has taken a context, managers or stores. */
    public List<String> describe() {
        return byCaller.entrySet().stream()
                .filter(entry -> !entry.getValue().equals(Set.of(Part.OPTIONS)))
                .map(entry -> entry.getKey() + " takes " + describe(entry.getValue()))
                .toList();
    }

    private static String describe(Set<Part> parts) {
        if (parts.contains(Part.CONTEXT)) {
            return "the whole SSLContext";
        }
        return "no more than " + (parts.contains(Part.STORES) ? "a copy of the keys and CAs" : "the keys and trust")
                + (parts.contains(Part.OPTIONS)
                        ? ", with the protocols and suites"
                        : ", so the context's protocols and suites are NOT enforced");
    }

    /** The class that asked, past the default methods of Boot's interfaces. */
    private static String caller() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(name -> Stream.of(
                                        BundleUsage.class.getName(),
                                        BundleGuard.class.getName(),
                                        SideBundle.class.getName(),
                                        "org.springframework.boot.ssl.")
                                .noneMatch(name::startsWith))
                        .findFirst()
                        .orElse("A library"));
    }
}
