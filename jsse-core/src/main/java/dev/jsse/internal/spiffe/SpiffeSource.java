package dev.jsse.internal.spiffe;

import dev.jsse.CertificateSource;

/**
 * The workload's default X.509-SVID and its trust bundles. This class loads without the optional library.
 *
 * @param socket the absolute path of the agent's Unix socket
 */
public record SpiffeSource(String socket) implements CertificateSource {

    @Override
    public AutoCloseable subscribe(Subscriber subscriber) throws Exception {
        try {
            return WorkloadApiStream.start(socket, subscriber);
        } catch (LinkageError e) {
            throw new IllegalStateException(
                    "SPIFFE needs io.spiffe:java-spiffe-core and its transport, io.spiffe:grpc-netty-linux or"
                            + " grpc-netty-macos, on the class path",
                    e);
        }
    }

    @Override
    public String name() {
        return "SPIFFE " + socket;
    }
}
