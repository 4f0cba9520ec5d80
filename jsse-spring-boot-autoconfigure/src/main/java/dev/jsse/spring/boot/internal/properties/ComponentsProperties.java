package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/**
 * Describes our own components to editors. Nothing binds to it. Do not edit:
 * {@code ComponentsPropertiesTest} generates it from {@code components.properties}.
 *
 * @param ahc AsyncHttpClient.
 * @param allClients Every client in the JVM that starts TLS with the JVM's defaults.
 * @param cometd CometD clients.
 * @param cxf Apache CXF's JAX-WS and JAX-RS clients.
 * @param ftp FTPS clients of Apache Commons Net.
 * @param grpcClient gRPC channels.
 * @param grpcServer The gRPC server.
 * @param http Boot's RestClient, RestTemplate and WebClient builders, and the JDK's HTTP clients.
 * @param http4 Apache HttpClient 4.5.
 * @param http5 Apache HttpClient 5, classic and async.
 * @param irc Kitteh IRC clients, and a socket factory for other IRC libraries.
 * @param jdbc JDBC data sources for PostgreSQL, MariaDB and MySQL.
 * @param jetty Jetty servers and clients.
 * @param jvmDefault The JVM's default SSLContext and HttpsURLConnection socket factory.
 * @param kafka Kafka's producers, consumers and admin clients.
 * @param ldap Spring LDAP's context source.
 * @param mail JavaMailSender, and Jakarta Mail sessions for SMTP, IMAP and POP3.
 * @param management Actuator's separate management port.
 * @param mina Apache MINA acceptors and connectors.
 * @param mongodb MongoDB clients.
 * @param netty Netty servers and clients.
 * @param oauth2 Spring Security's calls to an OAuth2 or OpenID provider.
 * @param okhttp OkHttp clients.
 * @param r2dbc R2DBC connection factories.
 * @param rabbitmq RabbitMQ connections.
 * @param redis Redis connections of Lettuce and Jedis.
 * @param rsocket The RSocket server and requesters.
 * @param tomcat The embedded Tomcat server.
 * @param undertow Undertow servers.
 */
@ConfigurationProperties("ssl.component")
record ComponentsProperties(
        @NestedConfigurationProperty @Nullable ExceptingProperties ahc,
        @NestedConfigurationProperty @Nullable ComponentProperties allClients,
        @NestedConfigurationProperty @Nullable ExceptingProperties cometd,
        @NestedConfigurationProperty @Nullable ExceptingProperties cxf,
        @NestedConfigurationProperty @Nullable ExceptingProperties ftp,
        @NestedConfigurationProperty @Nullable ExceptingProperties grpcClient,
        @NestedConfigurationProperty @Nullable ExceptingProperties grpcServer,
        @NestedConfigurationProperty @Nullable ExceptingProperties http,
        @NestedConfigurationProperty @Nullable ExceptingProperties http4,
        @NestedConfigurationProperty @Nullable ExceptingProperties http5,
        @NestedConfigurationProperty @Nullable ExceptingProperties irc,
        @NestedConfigurationProperty @Nullable ExceptingProperties jdbc,
        @NestedConfigurationProperty @Nullable ComponentProperties jetty,
        @NestedConfigurationProperty @Nullable ComponentProperties jvmDefault,
        @NestedConfigurationProperty @Nullable ExceptingProperties kafka,
        @NestedConfigurationProperty @Nullable ExceptingProperties ldap,
        @NestedConfigurationProperty @Nullable ExceptingProperties mail,
        @NestedConfigurationProperty @Nullable ComponentProperties management,
        @NestedConfigurationProperty @Nullable ExceptingProperties mina,
        @NestedConfigurationProperty @Nullable ExceptingProperties mongodb,
        @NestedConfigurationProperty @Nullable ComponentProperties netty,
        @NestedConfigurationProperty @Nullable ExceptingProperties oauth2,
        @NestedConfigurationProperty @Nullable ExceptingProperties okhttp,
        @NestedConfigurationProperty @Nullable ExceptingProperties r2dbc,
        @NestedConfigurationProperty @Nullable ExceptingProperties rabbitmq,
        @NestedConfigurationProperty @Nullable ExceptingProperties redis,
        @NestedConfigurationProperty @Nullable ExceptingProperties rsocket,
        @NestedConfigurationProperty @Nullable ComponentProperties tomcat,
        @NestedConfigurationProperty @Nullable ComponentProperties undertow) {}
