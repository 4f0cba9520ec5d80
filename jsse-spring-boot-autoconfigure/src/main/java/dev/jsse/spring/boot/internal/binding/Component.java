package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Everything that can be named under {@code ssl.component}, with the library that it needs. */
public enum Component {
    UNDERTOW("io.undertow.Undertow", "io.undertow:undertow-core"),
    JETTY("org.eclipse.jetty.util.ssl.SslContextFactory", "spring-boot-starter-jetty, or Jetty's client"),
    NETTY("io.netty.handler.ssl.SslContext", "spring-boot-starter-reactor-netty, or io.netty:netty-handler"),
    TOMCAT("org.apache.catalina.startup.Tomcat", "spring-boot-starter-tomcat"),
    MANAGEMENT(
            "org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType",
            "spring-boot-starter-actuator"),
    HTTP("java.net.http.HttpClient", "the JDK's java.net.http module"),
    HTTP4("org.apache.http.impl.client.HttpClientBuilder", "org.apache.httpcomponents:httpclient"),
    HTTP5(
            "org.apache.hc.client5.http.ssl.TlsSocketStrategy",
            "org.apache.httpcomponents.client5:httpclient5, 5.4 or later"),
    AHC("org.asynchttpclient.AsyncHttpClient", "org.asynchttpclient:async-http-client"),
    MAIL("jakarta.mail.Session", "spring-boot-starter-mail"),
    FTP("org.apache.commons.net.ftp.FTPSClient", "commons-net:commons-net"),
    IRC("javax.net.ssl.SSLSocketFactory", "the JDK"),
    MINA("org.apache.mina.filter.ssl.SSLHandlerG1", "org.apache.mina:mina-core, 2.2.4 or later"),
    COMETD("org.cometd.client.http.jetty.JettyHttpClientTransport", "org.cometd.java:cometd-java-client-http-jetty"),
    CXF("org.apache.cxf.transport.http.HTTPConduit", "org.apache.cxf:cxf-rt-transports-http"),
    JVM_DEFAULT("javax.net.ssl.SSLContext", "the JDK");

    private final String libraryClass;
    private final String dependency;

    Component(String libraryClass, String dependency) {
        this.libraryClass = libraryClass;
        this.dependency = dependency;
    }

    /** The name in a property. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public Setting setting() {
        return Setting.property("ssl.component." + key());
    }

    public boolean hasLibrary(@Nullable ClassLoader loader) {
        return ClassUtils.isPresent(libraryClass, loader);
    }

    /** What to add when the library is missing. */
    public String dependency() {
        return dependency;
    }
}
