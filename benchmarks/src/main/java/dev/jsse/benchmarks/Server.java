package dev.jsse.benchmarks;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An embedded server, and the class path of an application that has it. */
enum Server {
    TOMCAT("netty", "reactor", "webflux", "jetty", "^jakarta\\.(servlet|websocket)"),
    JETTY("netty", "reactor", "webflux", "-tomcat", "tomcat-embed-(core|websocket)"),
    NETTY("jetty", "tomcat", "webmvc", "servlet"),
    UNDERTOW("netty", "reactor", "webflux", "jetty", "tomcat", "webmvc", "servlet");

    /** Parts of the names of the other servers' jars. */
    private final String foreign;

    Server(String... foreign) {
        this.foreign = String.join("|", foreign);
    }

    /** The name of its component. */
    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Our own class path, less what such an application would not have. */
    String classPath(Libraries libraries, List<Contender> contenders) {
        List<String> absent =
                new ArrayList<>(List.of(foreign, "^jmh-|^jopt-|^commons-math|-tests\\.jar|^test-classes"));
        if (libraries != Libraries.CORRETTO) {
            absent.add("Corretto");
        }
        if (libraries != Libraries.TCNATIVE) {
            absent.add("tcnative");
        }
        if (this != UNDERTOW) {
            absent.add("^undertow-|^xnio-|^wildfly-|^jboss-|^smallrye-");
        }
        if (Collections.disjoint(contenders, Contender.WITH_CONSCRYPT)) {
            absent.add("^conscrypt-");
        }
        if (contenders.stream().noneMatch(Contender::isStarter)) {
            absent.add("^jsse-|^bc(prov|pkix|util)-");
        }
        if (!contenders.contains(Contender.CAMEL)) {
            absent.add("^camel-");
        }
        if (!contenders.contains(Contender.AYZA)) {
            absent.add("^ayza-");
        }
        Predicate<String> isAbsent = Pattern.compile(String.join("|", absent)).asPredicate();
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !isAbsent.test(Path.of(entry).getFileName().toString()))
                .collect(Collectors.joining(File.pathSeparator));
    }
}
