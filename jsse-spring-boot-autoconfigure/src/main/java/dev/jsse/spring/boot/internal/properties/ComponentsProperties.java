package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/**
 * The components, each named as in {@code components.properties}.
 *
 * @param undertow Undertow servers.
 * @param jetty Jetty servers and clients.
 * @param netty Netty servers and clients.
 * @param tomcat The embedded Tomcat server.
 * @param management Actuator's separate management port.
 * @param http Boot's RestClient, RestTemplate and WebClient builders, and the JDK's HTTP clients.
 * @param http4 Apache HttpClient 4.5.
 * @param http5 Apache HttpClient 5, classic and async.
 * @param ahc AsyncHttpClient.
 * @param mail JavaMailSender, and Jakarta Mail sessions for SMTP, IMAP and POP3.
 * @param ftp FTPS clients of Apache Commons Net.
 * @param irc Kitteh IRC clients, and a socket factory for other IRC libraries.
 * @param mina Apache MINA acceptors and connectors.
 * @param cometd CometD clients.
 * @param cxf Apache CXF's JAX-WS and JAX-RS clients.
 * @param jvmDefault The JVM's default SSLContext and HttpsURLConnection socket factory.
 * @param jdbc The jdbc component.
 * @param r2dbc The r2dbc component.
 * @param kafka The kafka component.
 * @param grpcServer The grpc-server component.
 * @param grpcClient The grpc-client component.
 * @param rsocket The rsocket component.
 * @param redis The redis component.
 * @param rabbitmq The rabbitmq component.
 * @param ldap The ldap component.
 * @param mongodb The mongodb component.
 * @param okhttp The okhttp component.
 * @param oauth2 The oauth2 component.
 */
public record ComponentsProperties(
        @NestedConfigurationProperty @Nullable UndertowProperties undertow,
        @NestedConfigurationProperty @Nullable ComponentProperties jetty,
        @NestedConfigurationProperty @Nullable ComponentProperties netty,
        @NestedConfigurationProperty @Nullable ComponentProperties tomcat,
        @NestedConfigurationProperty @Nullable ComponentProperties management,
        @NestedConfigurationProperty @Nullable ComponentProperties http,
        @NestedConfigurationProperty @Nullable ComponentProperties http4,
        @NestedConfigurationProperty @Nullable ComponentProperties http5,
        @NestedConfigurationProperty @Nullable ComponentProperties ahc,
        @NestedConfigurationProperty @Nullable ComponentProperties mail,
        @NestedConfigurationProperty @Nullable ComponentProperties ftp,
        @NestedConfigurationProperty @Nullable ComponentProperties irc,
        @NestedConfigurationProperty @Nullable ComponentProperties mina,
        @NestedConfigurationProperty @Nullable ComponentProperties cometd,
        @NestedConfigurationProperty @Nullable ComponentProperties cxf,
        @NestedConfigurationProperty @Nullable ComponentProperties jvmDefault,
        @NestedConfigurationProperty @Nullable ComponentProperties jdbc,
        @NestedConfigurationProperty @Nullable ComponentProperties r2dbc,
        @NestedConfigurationProperty @Nullable ComponentProperties kafka,
        @NestedConfigurationProperty @Nullable ComponentProperties grpcServer,
        @NestedConfigurationProperty @Nullable ComponentProperties grpcClient,
        @NestedConfigurationProperty @Nullable ComponentProperties rsocket,
        @NestedConfigurationProperty @Nullable ComponentProperties redis,
        @NestedConfigurationProperty @Nullable ComponentProperties rabbitmq,
        @NestedConfigurationProperty @Nullable ComponentProperties ldap,
        @NestedConfigurationProperty @Nullable ComponentProperties mongodb,
        @NestedConfigurationProperty @Nullable ComponentProperties okhttp,
        @NestedConfigurationProperty @Nullable ComponentProperties oauth2) {}
