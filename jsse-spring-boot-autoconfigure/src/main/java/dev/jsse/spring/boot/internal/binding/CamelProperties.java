package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;

/** Says which of the keys that are spelled Camel's way are ours, and which are Camel's own. */
final class CamelProperties {

    /** Camel has nothing by these names. */
    private static final List<String> NOT_IN_CAMEL = List.of("tomcat", "management", "jvm-default", "all-clients");

    private static final List<String> SERVERS = List.of("jetty", "netty", "undertow");

    /** The list is closed: Camel's flag for its kafka or jdbc must not turn on a component of ours by that name. */
    private static final List<String> CLIENTS =
            List.of("http", "http4", "http5", "ahc", "mail", "ftp", "irc", "mina", "cometd", "cxf");

    private static final String FLAG = PropertyNameParser.normalize(PropertySchema.FLAG);

    private final @Nullable ClassLoader loader;
    private @Nullable Boolean camelPresent;

    CamelProperties(@Nullable ClassLoader loader) {
        this.loader = loader;
    }

    /** Whether a key is left to Camel, because Camel is on the class path. */
    boolean belongsToCamel(SourceProperty key) {
        if (!key.word(0).equals("camel")) {
            return false;
        }
        if (camelPresent == null) {
            camelPresent = ClassUtils.isPresent("org.apache.camel.CamelContext", loader);
        }
        return camelPresent;
    }

    /** The index of the element that stands for one right below {@code ssl}, or -1 if the key is none of ours. */
    int start(SourceProperty key) {
        if (key.word(0).equals("component")) {
            return isFlag(key, 0) ? 0 : -1;
        }
        if (!key.word(0).equals("camel") || belongsToCamel(key)) {
            return -1;
        }
        if (key.word(1).equals("ssl") && key.word(2).equals("config")) {
            return 2;
        }
        return isFlag(key, 1) ? 1 : -1;
    }

    /**
     * Whether a key that has a start counts. The flag of a component with no such spelling asks for nothing while it is
     * off. On, it is refused, since that library would go unprotected.
     */
    boolean accepts(SourceProperty written, int start, PropertyNameParser key) {
        if (written.word(0).equals("ssl")
                || !isFlag(written, start)
                || component(written, start).isPresent()) {
            return true;
        }
        if (written.value().equalsIgnoreCase("false")) {
            return false;
        }
        throw Setting.property(written.name().toString())
                .error("This property is unknown" + written.where() + ".", "Did you mean " + key.suggestion() + "?");
    }

    /**
     * Judges a flag that is left to Camel. If Camel has no such component then nobody reads it, as happens when some
     * other dependency brings camel-api.
     */
    void checkUnread(SourceProperty key, PropertyAudit audit, Environment environment, Warnings warnings) {
        String name = isFlag(key, 1) ? component(key, 1).orElse(null) : null;
        if (name == null) {
            return;
        }
        Setting ours = DeclaredComponent.settingOf(name);
        if (audit.has(ours + "." + PropertySchema.FLAG)
                || audit.has(ours + "." + PropertySchema.LOCAL)
                || audit.has(ours + "." + PropertySchema.REFERENCE)
                || new ClassPathResource("META-INF/services/org/apache/camel/component/" + name, loader).exists()
                || !Boolean.TRUE.equals(
                        new StrictBinder(List.of(key.source()), environment).bind(key.toString(), Boolean.class))) {
            return;
        }
        Setting setting = Setting.property(key.name().toString());
        String problem = "Nothing reads this flag" + key.where() + ": Camel is on the class path, so camel.* is left to"
                + " it, and it has no " + name + " component.";
        String fix = "Write " + ours + "." + PropertySchema.FLAG + ", and describe the context under "
                + PropertySchema.GLOBAL + ".";
        if (NOT_IN_CAMEL.contains(name)
                || (SERVERS.contains(name) ? hasIdentity(audit) : hasContext(audit) && !canRunCamel())) {
            throw setting.error(problem, fix);
        }
        warnings.add(setting, problem + " " + fix);
    }

    /** With only its API, Camel reads no flag. A running Camel may know a client by other names, as mail by smtp. */
    private boolean canRunCamel() {
        return ClassUtils.isPresent("org.apache.camel.impl.engine.AbstractCamelContext", loader);
    }

    private static boolean hasContext(PropertyAudit audit) {
        return audit.has(PropertySchema.GLOBAL)
                || audit.others().stream().anyMatch(key -> key.wordsFrom(0).startsWith("camelsslconfig"));
    }

    /** Whether the flag of a server had a global context to serve with, before Camel came. */
    private static boolean hasIdentity(PropertyAudit audit) {
        return Stream.of(".key-managers", ".acme", ".spiffe", ".dev-certificates")
                        .anyMatch(group -> audit.has(PropertySchema.GLOBAL + group))
                || audit.others().stream()
                        .anyMatch(key -> key.wordsFrom(0).matches("camelsslconfig(keymanagers|devcertificates).*"));
    }

    private static boolean isFlag(SourceProperty key, int start) {
        String rest = key.word(start).equals("component") ? key.wordsFrom(start + 1) : "";
        return rest.endsWith(FLAG) && !rest.equals(FLAG);
    }

    private static Optional<String> component(SourceProperty flag, int start) {
        String rest = flag.wordsFrom(start + 1);
        return Stream.of(NOT_IN_CAMEL, SERVERS, CLIENTS)
                .flatMap(List::stream)
                .filter(name -> rest.equals(PropertyNameParser.normalize(name) + FLAG))
                .findFirst();
    }
}
