package dev.jsse.spring.boot.internal.components.mongodb;

import com.mongodb.MongoClientSettings;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.common.GuardedBeans;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Makes sure that each client was built from secured settings, also one that only a factory or a template holds. */
final class MongoClientBeans extends GuardedBeans {

    private static final String DATA = "org.springframework.data.mongodb.";

    MongoClientBeans(ConfigurableListableBeanFactory beans) {
        super(
                "mongodb",
                beans,
                BootVersions.present(
                        List.of(
                                "com.mongodb.client.MongoClient",
                                "com.mongodb.reactivestreams.client.MongoClient",
                                DATA + "MongoDatabaseFactory",
                                DATA + "ReactiveMongoDatabaseFactory",
                                DATA + "core.MongoTemplate",
                                DATA + "core.ReactiveMongoTemplate"),
                        beans.getBeanClassLoader()),
                "Make its client from settings that you have last passed to the bean"
                        + " DataStoreTls<MongoClientSettings.Builder>");
    }

    @Override
    protected List<Object> clientsOf(Object bean) {
        Object inner = null;
        if (PrivateAccess.isA(bean, DATA + "core.MongoTemplate")
                || PrivateAccess.isA(bean, DATA + "core.ReactiveMongoTemplate")) {
            inner = PrivateAccess.call(bean, "getMongoDatabaseFactory");
        } else if (PrivateAccess.isA(bean, DATA + "core.MongoDatabaseFactorySupport")) {
            inner = PrivateAccess.field(bean, "mongoClient");
        } else if (PrivateAccess.isA(bean, DATA + "core.SimpleReactiveMongoDatabaseFactory")) {
            inner = PrivateAccess.field(bean, "mongo");
        }
        return inner == null ? List.of(bean) : clientsOf(inner);
    }

    @Override
    protected boolean canLeaveBootsAlone() {
        return false;
    }

    @Override
    protected boolean isSecured(Object client, String beanName) {
        return ClassUtils.hasMethod(client.getClass(), "getSettings")
                && PrivateAccess.call(client, "getSettings") instanceof MongoClientSettings settings
                && MongoSettings.isSecured(settings);
    }
}
