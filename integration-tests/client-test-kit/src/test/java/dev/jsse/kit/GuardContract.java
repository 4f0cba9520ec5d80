package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.mockito.Mockito;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.support.SimpleThreadScope;

/**
 * Runs each adapter through each shape of bean, and looks at the certificate that a server then receives. A subclass
 * has a static {@code rows()} that gives its {@link AdapterRow}s.
 */
public abstract class GuardContract extends ClientTest {

    private static final String NAME = "client";

    private TlsTerminator server;

    /** The auto-configurations that are needed beside the starter's. */
    protected String parts() {
        return App.NO_PARTS;
    }

    /** What a component's clients say before TLS begins. */
    protected void awaitTls(String component, Socket client) throws IOException {}

    /** A module that has Spring Cloud uses its scope. */
    protected void addRefreshScope(App app) {
        app.getBeanFactory().registerScope("refresh", new SimpleThreadScope());
    }

    protected void refresh(App app) {
        app.getBeanFactory().destroyScopedBean(ScopedProxyUtils.getTargetBeanName(NAME));
    }

    @EachRow
    <T> void aSingletonIsSecuredAlsoAfterItIsInitialisedAgain(AdapterRow<T> row) {
        App app = start(row, own -> own.registerBeanDefinition(NAME, definition(row, own)));
        app.getAutowireCapableBeanFactory().initializeBean(app.getBean(NAME), NAME);
        assertSecured(row, app.getBean(NAME));
    }

    @EachRow
    <T> void aLazyBeanAPrototypeAndTheProductOfAFactoryBeanAreSecured(AdapterRow<T> row) {
        for (String shape : List.of("lazy", "prototype", "product")) {
            App app = start(row, own -> {
                RootBeanDefinition definition = shape.equals("product")
                        ? new RootBeanDefinition(Factory.class, () -> new Factory(row.type(), () -> make(row, own)))
                        : definition(row, own);
                definition.setLazyInit(shape.equals("lazy"));
                definition.setScope(shape.equals("prototype") ? shape : "singleton");
                own.registerBeanDefinition(NAME, definition);
            });
            assertSecured(row, app.getBean(NAME));
        }
    }

    @EachRow
    <T> void aScopedBeanIsSecuredBeforeAndAfterARefreshThatMovesTheServer(AdapterRow<T> row) {
        App app = start(row, own -> {
            addRefreshScope(own);
            RootBeanDefinition target = definition(row, own);
            target.setScope("refresh");
            own.registerBeanDefinition(
                    NAME,
                    ScopedProxyUtils.createScopedProxy(new BeanDefinitionHolder(target, NAME), own, true)
                            .getBeanDefinition());
            addHolder(row, own);
        });
        assertSecured(row, app.getBean(NAME));
        serve(row);
        refresh(app);
        assertSecured(row, app.getBean(NAME));
    }

    @EachRow
    <T> void aBeanThatAPostProcessorNeedsIsSecuredOrStopsStartUp(AdapterRow<T> row) {
        assertSecuredOrRefused(row, own -> {
            own.registerBeanDefinition(NAME, definition(row, own));
            own.registerBean("eager", Eager.class, () -> new Eager(own.getBean(NAME)));
        });
    }

    @EachRow
    <T> void aReadyMadeBeanIsSecuredOrStopsStartUp(AdapterRow<T> row) {
        assertSecuredOrRefused(row, own -> own.getBeanFactory().registerSingleton(NAME, make(row, withoutStarter())));
    }

    @EachRow
    <T> void aClientThatOnlyATemplateHoldsIsSecuredOrStopsStartUp(AdapterRow<T> row) {
        assumeTrue(row.holder() != null, "The library has no template");
        AtomicReference<T> held = new AtomicReference<>();
        Throwable refusal = catchThrowable(() -> start(row, own -> {
            held.set(make(row, withoutStarter()));
            own.registerBean(NAME, Object.class, () -> row.holder().apply(held.get()));
        }));
        if (held.get() instanceof AutoCloseable client) {
            closing(client);
        }
        assertSecuredUnless(refusal, row, held::get);
    }

    @EachRow
    <T> void aParentsBeanStopsStartUpUnlessTheParentSecuresIt(AdapterRow<T> row) {
        App secured = start(row, own -> own.registerBeanDefinition(NAME, definition(row, own)));
        App child = start(row.component(), parts(), own -> {
            own.setParent(secured);
            addHolder(row, own);
        });
        assertSecured(row, child.getBean(NAME));

        App plain = closing(new App(Map.of()));
        plain.registerBeanDefinition(NAME, definition(row, plain));
        plain.refresh();
        assertStops(
                () -> start(row, own -> own.setParent(plain)), row.component(), "'client', which belongs to a parent");
    }

    @EachRow
    <T> void anExceptedBeanIsLeftAlone(AdapterRow<T> row) {
        properties.put("ssl.component." + row.component() + ".except", NAME);
        App app = start(row, own -> {
            own.registerBeanDefinition(NAME, definition(row, withoutStarter()));
            addHolder(row, own);
        });
        call(row, app.getBean(NAME));
        await().pollInterval(Duration.ofMillis(5)).atMost(Row.PATIENCE).until(() -> server.connections() > 0);
        assertThat(server.visits()).noneMatch(visit -> visit.client().equals("alice"));
    }

    @EachRow
    @Tag("slow")
    <T> void aMockIsLeftUntouched(AdapterRow<T> row) {
        T mock = Mockito.mock(row.type());
        App app = start(row, own -> own.getBeanFactory().registerSingleton(NAME, mock));
        assertThat(app.getBean(NAME)).isSameAs(mock);
        Mockito.verifyNoInteractions(mock);
    }

    record Eager(Object client) implements BeanPostProcessor {}

    record Factory(Class<?> getObjectType, Supplier<Object> maker) implements FactoryBean<Object> {

        @Override
        public Object getObject() {
            return maker.get();
        }
    }

    private App start(AdapterRow<?> row, Consumer<App> beans) {
        serve(row);
        return start(row.component(), parts(), beans);
    }

    private void serve(AdapterRow<?> row) {
        Loopback hangsUp = closing(new Loopback().serve(peer -> {}));
        WireProtocol wire = new WireProtocol() {
            @Override
            public int backendPort() {
                return hangsUp.port();
            }

            @Override
            public void awaitTls(Socket client) throws IOException {
                GuardContract.this.awaitTls(row.component(), client);
            }
        };
        server = front(wire, SERVER);
    }

    /** An application without the starter, in which a maker finds no helper bean. */
    private App withoutStarter() {
        App app = closing(new App(Map.of()));
        app.refresh();
        return app;
    }

    private <T> RootBeanDefinition definition(AdapterRow<T> row, App app) {
        RootBeanDefinition definition = new RootBeanDefinition(row.type(), () -> make(row, app));
        definition.setPrimary(true);
        return definition;
    }

    private <T> T make(AdapterRow<T> row, App app) {
        return Unchecked.get(() -> row.maker().make(app, at(server.port())));
    }

    private static <T> void addHolder(AdapterRow<T> row, App app) {
        if (row.holder() != null) {
            app.registerBean("holder", Object.class, () -> row.holder().apply(app.getBean(NAME, row.type())));
        }
    }

    private <T> void assertSecuredOrRefused(AdapterRow<T> row, Consumer<App> beans) {
        AtomicReference<App> app = new AtomicReference<>();
        assertSecuredUnless(
                catchThrowable(() -> app.set(start(row, beans))),
                row,
                () -> app.get().getBean(NAME));
    }

    private <T> void assertSecuredUnless(Throwable refusal, AdapterRow<T> row, Supplier<Object> client) {
        if (refusal == null) {
            assertSecured(row, client.get());
        } else {
            assertStops(
                    () -> {
                        throw refusal;
                    },
                    row.component(),
                    "can't secure the bean 'client'");
        }
    }

    private <T> void assertSecured(AdapterRow<T> row, Object client) {
        call(row, client);
        await().pollInterval(Duration.ofMillis(5))
                .atMost(Row.PATIENCE)
                .until(() -> !server.visits().isEmpty());
        assertThat(server.last().client()).isEqualTo("alice");
    }

    /** The server hangs up, so most calls fail. What counts is what it has seen by then. */
    private <T> void call(AdapterRow<T> row, Object client) {
        catchThrowable(() -> {
            if (row.caller().call(row.type().cast(client), at(server.port())) instanceof AutoCloseable open) {
                closing(open);
            }
        });
    }
}
