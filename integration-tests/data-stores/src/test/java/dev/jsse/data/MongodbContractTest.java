package dev.jsse.data;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.client.MongoClients;
import com.mongodb.connection.ServerDescription;
import com.mongodb.connection.TransportSettings;
import com.mongodb.event.ClusterDescriptionChangedEvent;
import com.mongodb.event.ClusterListener;
import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;

/** The client contract for the driver's three transports. A client holds connections open, so each call makes one. */
@Tag("slow")
class MongodbContractTest extends ClientContract {

    private static final NioEventLoopGroup LOOP = new NioEventLoopGroup(1, new DefaultThreadFactory("mongo", true));

    static Stream<Row> rows() {
        return Stream.of("blocking", "reactive", "netty")
                .map(transport -> new Row("mongodb", transport, MongodbTest.WIRE, app -> server -> {
                    MongoClientSettings.Builder settings = MongoClientSettings.builder()
                            .applyConnectionString(new ConnectionString(
                                    "mongodb://" + server.getAuthority() + "/?tls=true&serverMonitoringMode=poll"));
                    if (transport.equals("netty")) {
                        settings.transportSettings(TransportSettings.nettyBuilder()
                                .eventLoopGroup(LOOP)
                                .build());
                    }
                    DataStoreAssertions.tlsFor(app, MongoClientSettings.Builder.class)
                            .ifPresent(tls -> tls.secure(settings));
                    ping(settings, transport.equals("reactive"));
                }));
    }

    private static void ping(MongoClientSettings.Builder settings, boolean reactive) throws Exception {
        // The driver would keep trying for half a minute.
        CompletableFuture<Object> firstTry = new CompletableFuture<>();
        settings.applyToClusterSettings(cluster -> cluster.addClusterListener(new ClusterListener() {
            @Override
            public void clusterDescriptionChanged(ClusterDescriptionChangedEvent event) {
                for (ServerDescription server : event.getNewDescription().getServerDescriptions()) {
                    if (server.getException() != null) {
                        firstTry.completeExceptionally(server.getException());
                    } else if (server.isOk()) {
                        firstTry.complete(server);
                    }
                }
            }
        }));
        if (reactive) {
            try (var client = com.mongodb.reactivestreams.client.MongoClients.create(settings.build())) {
                firstTry.get();
                MongodbTest.assertAnswers(client);
            }
        } else {
            try (var client = MongoClients.create(settings.build())) {
                firstTry.get();
                MongodbTest.assertAnswers(client);
            }
        }
    }
}
