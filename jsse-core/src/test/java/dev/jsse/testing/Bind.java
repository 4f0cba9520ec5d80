package dev.jsse.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.ResolverConfig;
import org.xbill.DNS.Section;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/**
 * Debian's BIND on loopback, as the primary of {@code shop.test} and {@code acme.test}. It does not recurse, and it
 * stands in for the machine's resolver in dnsjava.
 */
public final class Bind implements AutoCloseable {

    public static final String KEY = "acme-key";
    public static final String SECRET = "c2VjcmV0LW9mLXRoZS10c2lnLWtleS0tLS0tLS0tLS0=";

    /** A value that {@code _acme-challenge.shop.test} has from the start. */
    public static final String FOREIGN_VALUE = "another-client";

    private static final String APEX = """
            $TTL 60
            @ SOA ns.shop.test. ops.shop.test. 1 60 60 600 1
            @ NS ns.shop.test.
            """;

    private final int port = Ports.free();
    private final ServerProcess process;

    public Bind(Path folder) throws IOException {
        Files.createDirectories(folder);
        TestFiles.write(folder.resolve("shop.zone"), APEX + """
                @ A 127.0.0.1
                ns A 127.0.0.1
                _acme-challenge TXT "%s"
                _acme-challenge.alias CNAME target
                _acme-challenge.delegated CNAME delegated.acme.test.
                _acme-challenge.loop CNAME _acme-challenge.loop
                *.hosted CNAME balancer.elsewhere.test.
                """.formatted(FOREIGN_VALUE));
        TestFiles.write(folder.resolve("acme.zone"), APEX);
        TestFiles.write(folder.resolve("named.conf"), """
                options {
                  directory "%1$s"; pid-file none; session-keyfile none;
                  listen-on port %2$d { 127.0.0.1; }; listen-on-v6 { none; };
                  recursion no; notify no; dnssec-validation no;
                };
                controls { };
                key "%3$s" { algorithm hmac-sha256; secret "%4$s"; };
                zone "shop.test" { type primary; file "shop.zone"; update-policy { grant %3$s zonesub TXT; }; };
                zone "acme.test" { type primary; file "acme.zone"; update-policy { grant %3$s zonesub TXT; }; };
                """.formatted(folder, port, KEY, SECRET));
        process = new ServerProcess(folder, port, Map.of(), "named", "-g", "-n", "1", "-c", folder + "/named.conf");
        process.waitForLog("all zones loaded");
        System.setProperty("dns.server", address());
        ResolverConfig.refresh();
    }

    public String address() {
        return "127.0.0.1:" + port;
    }

    public List<String> txt(String name) throws IOException {
        Message query =
                Message.newQuery(org.xbill.DNS.Record.newRecord(Name.fromString(name + "."), Type.TXT, DClass.IN));
        return new SimpleResolver(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
                .send(query).getSection(Section.ANSWER).stream()
                        .filter(TXTRecord.class::isInstance)
                        .flatMap(record -> ((TXTRecord) record).getStrings().stream())
                        .toList();
    }

    @Override
    public void close() {
        System.clearProperty("dns.server");
        process.close();
    }
}
