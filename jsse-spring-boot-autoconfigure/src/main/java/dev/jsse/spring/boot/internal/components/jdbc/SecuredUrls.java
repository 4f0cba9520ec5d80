package dev.jsse.spring.boot.internal.components.jdbc;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.data.JdbcTls;
import dev.jsse.spring.boot.internal.components.datastore.DriverOptions;
import dev.jsse.spring.boot.internal.components.jsse.SideHandles;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts TLS into the URL rather than the pool's properties, because Boot copies only the URL
 * into the data sources that it derives for migrations and scripts.
 */
final class SecuredUrls implements JdbcTls, AutoCloseable {

    private static final String GIVEN = "the URL given to JdbcTls";

    private final TlsComponent tls;
    private final @Nullable ClassLoader loader;
    private final SideHandles handles = new SideHandles();

    SecuredUrls(TlsComponent tls, @Nullable ClassLoader loader) {
        this.tls = tls;
        this.loader = loader;
    }

    @Override
    public String url(String url) {
        return secure(url, GIVEN);
    }

    @Override
    public String url(String url, TlsContext context) {
        return secure(url, context.client(), GIVEN);
    }

    /** A URL that is secured already keeps its context. The source names the URL in errors. */
    String secure(String url, String source) {
        return isSecured(url, new Properties(), source) ? url : secure(url, tls.client(), source);
    }

    /** Whether the URL needs no change. A conflicting option in it, or in the driver's properties, is an error. */
    boolean isSecured(String text, Properties properties, String source) {
        Optional<JdbcUrl> parsed = JdbcUrl.parse(text);
        Optional<TlsSide> side = parsed.flatMap(JdbcUrl::handle).flatMap(SideHandles::find);
        if (side.isEmpty()) {
            return JdbcUrl.isInProcess(text);
        }
        JdbcUrl url = parsed.orElseThrow();
        List<String> ours = url.driver().options(url.handle().orElseThrow(), side.get());
        refuseConflicts(url, ours, side.get(), source);
        Properties all = new Properties();
        properties.stringPropertyNames().forEach(key -> all.put(key, properties.getProperty(key)));
        all.putAll(properties);
        all.forEach((key, value) -> {
            if (url.driver().conflicts(key.toString(), value, side.get())) {
                throw conflict(key.toString(), value, "the driver properties beside " + source);
            }
        });
        return ours.stream().allMatch(option -> isAmong(url.options(), option));
    }

    @Override
    public void close() {
        handles.close();
    }

    private String secure(String text, TlsSide side, String source) {
        if (JdbcUrl.isInProcess(text)) {
            return text;
        }
        JdbcUrl url = JdbcUrl.parse(text)
                .orElseThrow(() -> tls.error(
                        "This component can't secure the driver for " + JdbcUrl.scheme(text) + " in " + source + ".",
                        "Use the driver of PostgreSQL, MariaDB or MySQL. Or name the data source's bean in " + tls
                                + ".except, and give it TLS yourself."));
        if (!url.driver().hasHook(loader)) {
            throw tls.error(
                    "The driver of " + url.driver().title + " for " + source
                            + " is missing, or too old to take our TLS.",
                    "Use the version of that driver that Spring Boot manages.");
        }
        refuseConflicts(url, List.of(), side, source);
        tls.report(url.driver().title);
        List<String> ours = url.driver().options(handles.handleOf(side), side);
        Stream<String> kept = url.options().stream().filter(option -> !DriverOptions.isAboutTls(JdbcUrl.key(option)));
        return url.with(Stream.concat(kept, ours.stream()).toList());
    }

    private void refuseConflicts(JdbcUrl url, List<String> ours, TlsSide side, String source) {
        Stream.concat(url.hostOptions(), url.options().stream().filter(option -> !isAmong(ours, option)))
                .forEach(option -> {
                    if (url.driver().conflicts(JdbcUrl.key(option), JdbcUrl.value(option), side)) {
                        throw conflict(JdbcUrl.key(option), JdbcUrl.value(option), source);
                    }
                });
    }

    /** MariaDB's data source gives {@code verify-full} back as {@code VERIFY_FULL}. */
    private static boolean isAmong(List<String> options, String option) {
        return options.stream()
                .anyMatch(other -> JdbcUrl.key(other).equals(JdbcUrl.key(option))
                        && DriverOptions.plain(JdbcUrl.value(other))
                                .equals(DriverOptions.plain(JdbcUrl.value(option))));
    }

    private TlsConfigurationException conflict(String key, Object value, String source) {
        return tls.conflict(DriverOptions.describe(key, value) + " in " + source, "TLS for the database");
    }
}
