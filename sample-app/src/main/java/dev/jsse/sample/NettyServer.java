package dev.jsse.sample;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** A server that the application builds itself, with the {@code netty} component's bean. */
@Configuration(proxyBeanMethods = false)
class NettyServer {

    @Bean(destroyMethod = "disposeNow")
    DisposableServer netty(
            @Qualifier("nettyServerSslContext") SslContext tls,
            @Value("${server.address}") String address,
            @Value("${sample.netty-port}") int port) {
        return HttpServer.create()
                .host(address)
                .port(port)
                .secure(spec -> spec.sslContext(tls))
                .handle((request, response) -> response.sendString(
                        Mono.create(answer -> request.withConnection(connection -> answer.success(greet(connection))))))
                .bindNow();
    }

    private static String greet(Connection connection) {
        return Greeting.of(
                "netty",
                connection.channel().pipeline().get(SslHandler.class).engine().getSession());
    }
}
