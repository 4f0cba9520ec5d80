package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import dev.jsse.kit.App;
import dev.jsse.kit.BeanOverrides;
import dev.jsse.kit.ClientTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.web.client.RestClient;

/** An application's own tests may mock the builders of Boot's clients, or spy on them, while the component is on. */
@Tag("slow")
class HttpMocksTest extends ClientTest {

    static class Mocking {

        @MockitoBean
        ClientHttpRequestFactoryBuilder<?> factories;
    }

    static class Spying {

        @MockitoSpyBean
        RestClient.Builder builder;
    }

    @Test
    void aMockIsLeftUntouched() {
        App app = start("http", "(Imperative)?HttpClient", BeanOverrides.of(Mocking.class));
        verifyNoInteractions(app.getBean(ClientHttpRequestFactoryBuilder.class));
    }

    @Test
    void aSpyCanBeStubbed() {
        App app = start(
                "http",
                BootRows.IMPERATIVE,
                BeanOverrides.of(Spying.class)
                        .andThen(own -> own.registerBean(RestClient.Builder.class, () -> RestClient.builder())));
        RestClient.Builder spy = app.getBean(RestClient.Builder.class);
        RestClient stub = RestClient.create();
        doReturn(stub).when(spy).build();
        assertThat(spy.build()).isSameAs(stub);
        verify(spy).build();
    }
}
