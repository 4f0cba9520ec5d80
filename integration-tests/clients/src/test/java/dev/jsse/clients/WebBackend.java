package dev.jsse.clients;

import jakarta.jws.WebService;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import java.io.IOException;
import org.apache.cxf.Bus;
import org.apache.cxf.BusFactory;
import org.apache.cxf.bus.extension.ExtensionManagerBus;
import org.apache.cxf.jaxrs.JAXRSServerFactoryBean;
import org.apache.cxf.jaxws.JaxWsServerFactoryBean;
import org.apache.cxf.transport.servlet.CXFNonSpringServlet;
import org.cometd.server.http.jakarta.CometDServlet;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** One plain HTTP server for all tests, with a page, a CometD server, and CXF's JAX-WS and JAX-RS services. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
class WebBackend {

    static final String HELLO = "hello";

    private static int port;

    @WebService
    public interface Greeter {
        String greet();
    }

    @jakarta.ws.rs.Path("/")
    public static class Greetings implements Greeter {

        @GET
        @Override
        public String greet() {
            return HELLO;
        }

        @PATCH
        public String patch() {
            return "patched";
        }
    }

    static synchronized int port() {
        if (port == 0) {
            port = new SpringApplicationBuilder(WebBackend.class)
                    .web(WebApplicationType.SERVLET)
                    .registerShutdownHook(false)
                    .run("--server.port=0", "--server.address=127.0.0.1", "--spring.main.lazy-initialization=true")
                    .getEnvironment()
                    .getRequiredProperty("local.server.port", Integer.class);
        }
        return port;
    }

    /** So that each request needs a handshake, unless it asks to keep its connection. */
    @Bean
    Filter closeConnections() {
        return (request, response, chain) -> {
            if (!"keep".equals(((HttpServletRequest) request).getQueryString())) {
                ((HttpServletResponse) response).setHeader("Connection", "close");
            }
            chain.doFilter(request, response);
        };
    }

    @Bean
    ServletRegistrationBean<HttpServlet> page() {
        return new ServletRegistrationBean<>(
                new HttpServlet() {
                    @Override
                    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
                        response.setContentType("text/plain");
                        response.getWriter().write(HELLO);
                    }
                },
                "/hello");
    }

    @Bean
    ServletRegistrationBean<CometDServlet> bayeux() {
        return new ServletRegistrationBean<>(new CometDServlet(), "/cometd/*");
    }

    @Bean
    ServletRegistrationBean<CXFNonSpringServlet> services() {
        Bus bus = new ExtensionManagerBus();
        JaxWsServerFactoryBean soap = new JaxWsServerFactoryBean();
        soap.setBus(bus);
        soap.setServiceClass(Greeter.class);
        soap.setServiceBean(new Greetings());
        soap.setAddress("/soap");
        soap.create();
        JAXRSServerFactoryBean rest = new JAXRSServerFactoryBean();
        rest.setBus(bus);
        rest.setServiceBean(new Greetings());
        rest.setAddress("/rest");
        rest.create();
        // The default bus is for the application under test.
        BusFactory.clearDefaultBusForAnyThread(bus);
        if (BusFactory.getDefaultBus(false) == bus) {
            BusFactory.setDefaultBus(null);
        }
        CXFNonSpringServlet servlet = new CXFNonSpringServlet();
        servlet.setBus(bus);
        return new ServletRegistrationBean<>(servlet, "/cxf/*");
    }
}
