package dev.jsse.xmltests;

import dev.jsse.testing.Unchecked;
import javax.net.ssl.SSLContext;

/** A started container. In OSGi its beans are of classes that the test can't see, so they are called by name. */
@FunctionalInterface
interface Beans {

    Object get(String id);

    default SSLContext server(String id) {
        return (SSLContext) call(get(id), "createServerSSLContext");
    }

    default SSLContext client(String id) {
        return (SSLContext) call(get(id), "createClientSSLContext");
    }

    static Object call(Object bean, String method) {
        return Unchecked.get(() -> bean.getClass().getMethod(method).invoke(bean));
    }
}
