package dev.jsse.spring.boot.internal.components.jdbc;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A URL of one of our drivers, in its parts. It may hold a password, so it is never printed.
 *
 * @param address all before the options
 * @param options each as it is written, {@code key=value}
 */
record JdbcUrl(JdbcDriver driver, String address, List<String> options) {

    private static final Pattern IN_PROCESS = Pattern.compile(
            "(?is)jdbc:(h2:(?!tcp:|ssl:)|hsqldb:(?!hsqls?:|https?:)|derby:(?!//|net:)|sqlite:|duckdb:).*");

    /** A driver that wraps another puts its name before that one's, as in {@code jdbc:p6spy:postgresql:}. */
    private static final Pattern WRAPPERS = Pattern.compile(
            "^jdbc[\\w:+-]{0,200}?:(?=(postgresql|mariadb|mysql|mysql\\+srv|h2|hsqldb|derby|sqlite|duckdb):)");

    /** MySQL and MariaDB take options for one host, as in {@code (host=a,sslMode=DISABLED)}. */
    private static final Pattern HOST_OPTION = Pattern.compile("[(,]([^(),=]+=[^(),]*)");

    static Optional<JdbcUrl> parse(String url) {
        return JdbcDriver.of(unwrapped(url)).map(driver -> {
            // MySQL ignores all after a '#', and would ignore our options there.
            String read = driver == JdbcDriver.MYSQL ? url.split("#", 2)[0] : url;
            String[] parts = read.split("\\?", 2);
            List<String> options = parts.length == 1 ? List.of() : List.of(parts[1].split("&"));
            return new JdbcUrl(
                    driver,
                    parts[0],
                    options.stream().filter(option -> !option.isEmpty()).toList());
        });
    }

    static boolean isInProcess(String url) {
        return IN_PROCESS.matcher(unwrapped(url)).matches();
    }

    /** As much of any URL as names its driver. */
    static String scheme(String url) {
        return url.matches("(?s)jdbc:[\\w+-]+:.*") ? url.substring(0, url.indexOf(':', 5) + 1) : "an unknown scheme";
    }

    static String key(String option) {
        return decode(option.split("=", 2)[0]);
    }

    static String value(String option) {
        return option.contains("=") ? decode(option.split("=", 2)[1]) : "";
    }

    Stream<String> hostOptions() {
        return HOST_OPTION.matcher(address).results().map(match -> match.group(1));
    }

    Optional<String> handle() {
        return options.stream()
                .filter(option -> key(option).equals(driver.handleKey))
                .map(JdbcUrl::value)
                .findFirst();
    }

    String with(List<String> newOptions) {
        return address + "?" + String.join("&", newOptions);
    }

    @Override
    public String toString() {
        return "a URL of " + driver.title;
    }

    private static String unwrapped(String url) {
        return WRAPPERS.matcher(url).replaceFirst("jdbc:");
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, StandardCharsets.UTF_8).strip();
        } catch (IllegalArgumentException malformed) {
            // Its message would quote the text, and MariaDB's driver decodes nothing.
            return text.strip();
        }
    }
}
