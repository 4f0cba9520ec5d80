package dev.jsse.spring.boot.internal.components.netty;

import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;

/** Recognises our contexts in clients on Netty. */
public final class NettyClients {

    private NettyClients() {}

    public static boolean isOurs(SslContext given, Exemptions exemptions) {
        return (given instanceof JdkSslContext jdk && exemptions.isOurs(jdk.context()))
                || exemptions
                        .sides()
                        .anyMatch(side -> given.equals(NettyContexts.client(side, false))
                                || given.equals(NettyContexts.client(side, true)));
    }
}
