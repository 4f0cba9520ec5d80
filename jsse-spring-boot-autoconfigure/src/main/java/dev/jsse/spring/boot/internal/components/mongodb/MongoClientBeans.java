package dev.jsse.spring.boot.internal.components.mongodb;

import com.mongodb.MongoClientSettings;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.Holders;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Makes sure that each client was built from secured settings, also one that only a factory or a template holds. */
record MongoClientBeans(@Nullable ClassLoader loader) implements TlsClientAdapter {

    private static final String DATA = "org.springframework.data.mongodb.";
    private static final List<String> CLIENTS = List.of(
            "com.mongodb.client.MongoClient",
            "com.mongodb.reactivestreams.client.MongoClient",
            DATA + "MongoDatabaseFactory",
            DATA + "ReactiveMongoDatabaseFactory");
    private static final Holders HOLDERS = new Holders(Map.of(
            DATA + "core.MongoTemplate", "getMongoDatabaseFactory",
            DATA + "core.ReactiveMongoTemplate", "getMongoDatabaseFactory",
            DATA + "core.MongoDatabaseFactorySupport", "mongoClient",
            DATA + "core.SimpleReactiveMongoDatabaseFactory", "mongo"));

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(HOLDERS.typesAnd(CLIENTS), loader);
    }

    @Override
    public List<Object> heldClients(Object holder) {
        return HOLDERS.heldBy(holder);
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return ClassUtils.hasMethod(client.getClass(), "getSettings")
                && PrivateAccess.call(client, "getSettings") instanceof MongoClientSettings settings
                && MongoSettings.isSecured(settings);
    }

    @Override
    public boolean canExceptBootBeans() {
        return false;
    }

    @Override
    public String advice() {
        return "Make its client from settings that you have last passed to the bean"
                + " DataStoreTls<MongoClientSettings.Builder>.";
    }
}
