package dev.jsse.clients;

import java.io.EOFException;
import java.net.URI;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import net.engio.mbassy.listener.Handler;
import org.kitteh.irc.client.library.Client;
import org.kitteh.irc.client.library.event.channel.ChannelJoinEvent;
import org.kitteh.irc.client.library.event.channel.ChannelMessageEvent;
import org.kitteh.irc.client.library.event.client.ClientNegotiationCompleteEvent;
import org.kitteh.irc.client.library.event.connection.ClientConnectionEndedEvent;

/** A Kitteh client that connects once, and what it has heard. */
public final class IrcUser implements AutoCloseable {

    final Client client;
    final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    final BlockingQueue<Exception> failures = new LinkedBlockingQueue<>();

    private final CompletableFuture<Void> welcome = new CompletableFuture<>();

    IrcUser(Client.Builder builder, String nick, URI server) {
        client = builder.nick(nick)
                .user(nick)
                .server()
                .host(server.getHost())
                .port(server.getPort(), Client.Builder.Server.SecurityType.SECURE)
                .then()
                .listeners()
                .exception(failures::add)
                .then()
                .build();
        client.getEventManager().registerEventListener(this);
        client.connect();
    }

    void awaitWelcome() throws Exception {
        welcome.get();
    }

    @Handler
    public void welcomed(ClientNegotiationCompleteEvent event) {
        welcome.complete(null);
    }

    @Handler
    public void joined(ChannelJoinEvent event) {
        heard.add(event.getActor().getNick() + " joins");
    }

    @Handler
    public void told(ChannelMessageEvent event) {
        heard.add(event.getActor().getNick() + ": " + event.getMessage());
    }

    @Handler
    public void ended(ClientConnectionEndedEvent event) {
        event.setAttemptReconnect(false);
        welcome.completeExceptionally(new EOFException("The connection ended"));
    }

    @Override
    public void close() {
        client.shutdown();
    }
}
