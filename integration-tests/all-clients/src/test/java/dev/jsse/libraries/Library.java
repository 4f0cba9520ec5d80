package dev.jsse.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.Callable;

/** Each row is a library that nothing has told about TLS, and a part of what it sends once the handshake is done. */
enum Library {
    REST_CLIENT("GET /hello", HandBuiltClients::restClient),
    OKHTTP("GET /hello", HandBuiltClients::okHttp),
    APACHE_4("GET /hello", HandBuiltClients::apache4),
    APACHE_5("GET /hello", HandBuiltClients::apache5),
    REACTOR_NETTY("GET /hello", HandBuiltClients::reactorNetty),
    JETTY("GET /hello", HandBuiltClients::jetty),
    FEIGN("GET /hello", HandBuiltClients::feign),
    AWS_SDK("aws-sdk-java", HandBuiltClients::awsSdk),
    ARTEMIS("ARTEMIS", HandBuiltClients::artemis),
    OTLP_EXPORTER("POST /v1/traces", HandBuiltClients::otlpExporter),
    WEB_SOCKET("GET /socket", HandBuiltClients::webSocket),
    ASYNC_HTTP_CLIENT("GET /hello", HandBuiltClients::asyncHttpClient),
    VERTX("GET /hello", HandBuiltClients::vertx),
    JSOUP("GET /hello", HandBuiltClients::jsoup),
    JEDIS("*", HandBuiltClients::jedis),
    PAHO("MQTT", HandBuiltClients::paho),

    ELASTICSEARCH("HEAD /", ConfiguredClients::elasticsearch),
    EUREKA("GET /eureka/apps", ConfiguredClients::eureka),
    OPEN_FEIGN("GET /hello", ConfiguredClients::openFeign),
    GATEWAY_ROUTE("GET /hello", ConfiguredClients::gatewayRoute),
    IMPORT_FROM_CONFIG_SERVER("GET /shop/default", ConfiguredClients.starting(ConfiguredClients::configServer)),
    IMPORT_FROM_VAULT("GET /v1/secret/shop", ConfiguredClients.starting(ConfiguredClients::vault)),
    IMPORT_AGAIN_FROM_CONFIG_SERVER("GET /shop/default", ConfiguredClients.refreshing(ConfiguredClients::configServer)),
    IMPORT_AGAIN_FROM_VAULT("GET /v1/secret/shop", ConfiguredClients.refreshing(ConfiguredClients::vaultWithoutLeases)),

    TRUSTED_ISSUERS("GET /keys", SecurityClients::trustedIssuers),
    REACTIVE_TRUSTED_ISSUERS("GET /keys", SecurityClients::reactiveTrustedIssuers),
    SERVLET_EXCHANGE_FILTER("POST /token", SecurityClients::servletExchangeFilter),
    SERVER_EXCHANGE_FILTER("POST /token", SecurityClients::serverExchangeFilter),
    PROVIDER_FROM_BUILDER("POST /token", SecurityClients::providerFromBuilder),
    INTERCEPTOR_WITH_INLINE_MANAGER("POST /token", SecurityClients::interceptor),
    REACTIVE_CHAIN_JWT("GET /keys", SecurityChains::reactiveJwt),
    REACTIVE_CHAIN_INTROSPECTION("POST /introspect", SecurityChains::reactiveIntrospection),
    BACK_CHANNEL_LOGOUT("POST /logout", SecurityChains::servletLogout),
    REACTIVE_BACK_CHANNEL_LOGOUT("POST /logout", SecurityChains::reactiveLogout);

    /** Matches the rows that start an application of their own. */
    static final String IMPORTS = "IMPORT_.*";

    /** Makes a new connection, and fails unless the answer is the expected one. */
    interface Call {
        void run() throws Exception;
    }

    interface Factory {
        Call client(String url, Deployment deployment) throws Exception;
    }

    private final String request;
    private final Factory factory;

    Library(String request, Factory factory) {
        this.request = request;
        this.factory = factory;
    }

    String request() {
        return request;
    }

    Call client(Deployment deployment) throws Exception {
        return factory.client(deployment.server(this).url(), deployment);
    }

    static Call expectingHello(Callable<?> call) {
        return () -> assertThat(call.call()).isEqualTo("hello");
    }
}
