package dev.jsse.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** The ways in which code starts TLS with the JVM's defaults. Each calls an {@link ObservingServer}. */
public enum JdkClient {
    URL_CONNECTION(uri -> {
        try (InputStream body = uri.toURL().openStream()) {
            return new String(body.readAllBytes(), US_ASCII);
        }
    }),
    HTTP_CLIENT(uri -> send(HttpClient.newBuilder(), uri)),
    HTTP_CLIENT_ON_NEW_CONTEXT(uri -> send(HttpClient.newBuilder().sslContext(context(null, null)), uri)),
    DEFAULT_SOCKET(
            uri -> ObservingServer.ask(SSLSocketFactory.getDefault().createSocket(uri.getHost(), uri.getPort()))),
    UNCONNECTED_SOCKET(uri -> {
        Socket socket = context(null, null).getSocketFactory().createSocket();
        socket.connect(new InetSocketAddress(uri.getHost(), uri.getPort()));
        return ObservingServer.ask(socket);
    }),
    LAYERED_ON_DEFAULT_FACTORIES(uri -> {
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(null, null);
        return ObservingServer.ask(context(keys.getKeyManagers(), defaultTrust())
                .getSocketFactory()
                .createSocket(new Socket(uri.getHost(), uri.getPort()), uri.getHost(), uri.getPort(), true));
    });

    private interface Call {
        String get(URI uri) throws Exception;
    }

    @SuppressWarnings("ImmutableEnumChecker")
    private final Call call;

    JdkClient(Call call) {
        this.call = call;
    }

    /** The name by which the server knew this client. */
    public String get(URI uri) throws Exception {
        return call.get(uri);
    }

    /** A context as a library makes it, naming no provider. */
    public static SSLContext context(KeyManager[] keys, TrustManager[] trust) throws GeneralSecurityException {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys, trust, null);
        return context;
    }

    public static TrustManager[] defaultTrust() throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init((KeyStore) null);
        return factory.getTrustManagers();
    }

    public static String send(HttpClient.Builder client, URI uri) throws Exception {
        return client.build()
                .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString())
                .body();
    }
}
