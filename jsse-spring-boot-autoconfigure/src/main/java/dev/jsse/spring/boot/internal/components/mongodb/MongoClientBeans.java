package dev.jsse.spring.boot.internal.components.mongodb;

import com.mongodb.MongoClientSettings;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import java.util.List;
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

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(CLIENTS, loader);
    }

    @Override
    public List<String> holderPackages() {
        // A database or a collection of the driver's holds its client too. Boot wraps the factory for GridFS.
        // The rest of Spring Data describes entities, which would take long to search.
        return List.of(
                DATA + "Mongo",
                DATA + "ReactiveMongo",
                DATA + "core.Mongo",
                DATA + "core.ReactiveMongo",
                DATA + "core.SimpleReactiveMongo",
                DATA + "gridfs.",
                "org.springframework.data.util.Lazy",
                "com.mongodb.client.internal.Mongo",
                "org.springframework.boot.data.mongodb.",
                "org.springframework.boot.autoconfigure.data.mongo.");
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return ClassUtils.hasMethod(client.getClass(), "getSettings")
                && BootVersions.get(client, "getSettings") instanceof MongoClientSettings settings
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
