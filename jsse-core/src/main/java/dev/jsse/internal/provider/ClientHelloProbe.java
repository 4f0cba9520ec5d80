package dev.jsse.internal.provider;

import dev.jsse.internal.handshake.ClientHello;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;

/** Learns what a provider really offers from the hello that it writes. Its own lists may be missing or wrong. */
final class ClientHelloProbe {

    private ClientHelloProbe() {}

    /** One list of the hello of a client that was set up so. Nothing if it then can't write one. */
    static List<String> offered(
            SSLContext context, Consumer<SSLEngine> setUp, Function<ClientHello, List<String>> list) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(true);
        ByteBuffer records = ByteBuffer.allocate(2 * engine.getSession().getPacketBufferSize());
        try {
            setUp.accept(engine);
            engine.wrap(ByteBuffer.allocate(0), records);
        } catch (SSLException | IllegalArgumentException | IllegalStateException e) {
            return List.of();
        }
        return Optional.ofNullable(ClientHello.in(records.flip())).map(list).orElse(List.of());
    }

    /** Whether a client that is given one name offers it and no other. A code that we can't name is taken on trust. */
    static boolean offersOnly(
            String name, SSLContext context, Consumer<SSLEngine> setUp, Function<ClientHello, List<String>> list) {
        List<String> offered = offered(context, setUp, list);
        return offered.size() == 1
                && (offered.get(0).equalsIgnoreCase(name) || offered.get(0).startsWith("0x"));
    }
}
