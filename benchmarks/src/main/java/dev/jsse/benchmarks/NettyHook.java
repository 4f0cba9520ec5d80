package dev.jsse.benchmarks;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import javax.net.ssl.SSLContext;
import org.springframework.boot.reactor.netty.NettyServerCustomizer;
import reactor.netty.http.server.HttpServer;

/** Puts a contender's context into Reactor Netty, as its user would by hand. */
record NettyHook(SSLContext context) implements NettyServerCustomizer {

    @Override
    public HttpServer apply(HttpServer server) {
        SslContext tls = new JdkSslContext(
                context, false, null, IdentityCipherSuiteFilter.INSTANCE, null, ClientAuth.NONE, null, false);
        return server.secure(spec -> spec.sslContext(tls));
    }
}
