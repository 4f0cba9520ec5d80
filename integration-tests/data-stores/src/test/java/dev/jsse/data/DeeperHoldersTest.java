package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.jsse.kit.App;
import dev.jsse.kit.TlsTerminator;
import java.util.AbstractCollection;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseFactoryBean;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** How far the search for data sources goes into a bean. */
class DeeperHoldersTest extends PostgresFixture {

    static class Service {

        final Object part;

        Service(Object part) {
            this.part = part;
        }
    }

    record Tenant(DataSource source) {}

    /** Like a JPA collection outside its session. */
    static class Detached extends AbstractList<Object> {

        @Override
        public Object get(int index) {
            throw new IllegalStateException("no session");
        }

        @Override
        public int size() {
            throw new IllegalStateException("no session");
        }
    }

    static Stream<Named<Function<DataSource, Object>>> parts() {
        return Stream.of(
                Named.of("another own class", source -> new Service(new JdbcTemplate(source))),
                Named.of("a list of records", source -> List.of(new Tenant(source))),
                Named.of("an array", source -> new DataSource[] {source}),
                Named.of("an optional", Optional::of),
                Named.of("an atomic reference", AtomicReference::new),
                Named.of("a map of Spring's", source -> {
                    var tenants = new LinkedCaseInsensitiveMap<>();
                    tenants.put("shop", source);
                    return tenants;
                }));
    }

    @ParameterizedTest
    @MethodSource("parts")
    void aDataSourceIsSecuredInside(Function<DataSource, Object> part) {
        TlsTerminator server = postgres();
        DataSource source = source(server);
        withService(part.apply(source));
        assertSecured(source, server);
    }

    @Test
    void lazyAndCircularCollectionsStopNothing() {
        TlsTerminator server = postgres();
        DataSource source = source(server);
        List<Object> parts = new ArrayList<>(List.of(
                new Tenant(source),
                new Service(new Detached()),
                new Service(Collections.unmodifiableList(new Detached()))));
        parts.add(parts);
        parts.add(new Service(parts));
        withService(parts);
        assertSecured(source, server);
    }

    @Test
    void aHugeCollectionOfOtherThingsIsNotReadToItsEnd() {
        AtomicInteger reads = new AtomicInteger();
        withService(Collections.unmodifiableCollection(new AbstractCollection<>() {
            @Override
            public Iterator<Object> iterator() {
                return Stream.<Object>generate(() -> new Service(reads.incrementAndGet()))
                        .limit(size())
                        .iterator();
            }

            @Override
            public int size() {
                return 100_000;
            }
        }));
        assertThat(reads).hasValueBetween(1, 1_000);
    }

    @Test
    void anExceptedServiceKeepsItsPoolThoughAnotherInjectsIt() {
        DriverManagerDataSource legacy = new DriverManagerDataSource(url(postgres()));
        String url = legacy.getUrl();
        properties.put("ssl.component.jdbc.except", "legacy");
        start("jdbc", App.NO_PARTS, own -> {
            AutoConfigurationPackages.register(own, getClass().getPackageName());
            own.registerBean("user", Service.class, () -> new Service(own.getBean("legacy")));
            own.registerBean("legacy", Tenant.class, () -> new Tenant(legacy));
        });
        assertThat(legacy.getUrl()).isEqualTo(url);
    }

    @Test
    void aPoolThatCannotBeSecuredDoesNotPassForItsFallback() {
        DataSource secured = source(postgres());
        HikariDataSource pool = closing(new HikariDataSource() {
            final DataSource fallback = secured;
        });
        pool.setDataSourceClassName("org.postgresql.ds.PGSimpleDataSource");
        assertStops(() -> with("jdbc", new JdbcTemplate(pool)), "jdbc", "'own', which connects with a");
    }

    @Test
    void eachInstanceOfAPrototypeIsCheckedDuringStartUp() {
        Iterator<DataSource> sources = List.of(
                        new DriverManagerDataSource(url(postgres()) + "?sslmode=disable"), source(postgres()))
                .iterator();
        assertStops(
                () -> start("jdbc", App.NO_PARTS, own -> {
                    own.registerBean(
                            "own", Tenant.class, () -> new Tenant(sources.next()), bean -> bean.setScope("prototype"));
                    own.registerBean(String.class, () -> own.getBean("own") + " and " + own.getBean("own"));
                }),
                "jdbc",
                "sslmode=disable");
    }

    @Test
    void anEmbeddedDatabasesFactoryBeanStarts() {
        App app = start(
                "jdbc",
                App.NO_PARTS,
                own -> own.registerBean(EmbeddedDatabaseFactoryBean.class, () -> {
                    EmbeddedDatabaseFactoryBean factory = new EmbeddedDatabaseFactoryBean();
                    factory.setDatabaseType(EmbeddedDatabaseType.H2);
                    return factory;
                }));
        assertThat(new JdbcTemplate(app.getBean(DataSource.class)).queryForObject("select 1", Integer.class))
                .isOne();
    }

    private void withService(Object part) {
        start("jdbc", App.NO_PARTS, own -> {
            AutoConfigurationPackages.register(own, getClass().getPackageName());
            own.registerBean("own", Service.class, () -> new Service(part));
        });
    }
}
