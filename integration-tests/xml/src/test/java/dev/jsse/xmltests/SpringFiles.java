package dev.jsse.xmltests;

import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.Map;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.env.MapPropertySource;

/** Writes Spring XML files, and starts them. */
final class SpringFiles {

    private SpringFiles() {}

    static Path write(Path dir, String body) {
        return TestFiles.write(dir.resolve("tls.xml"), """
                <beans xmlns="http://www.springframework.org/schema/beans" xmlns:jsse="urn:jsse:spring"
                       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" default-lazy-init="true"
                       xsi:schemaLocation="urn:jsse:spring urn:jsse:spring.xsd
                         http://www.springframework.org/schema/beans
                         http://www.springframework.org/schema/beans/spring-beans.xsd">
                %s
                </beans>
                """.formatted(body));
    }

    /** Starts Spring without Boot. */
    static Beans start(Path dir, String body, boolean validating, Map<String, Object> properties) {
        GenericXmlApplicationContext context = new GenericXmlApplicationContext();
        context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("test", properties));
        context.setValidating(validating);
        context.load(write(dir, body).toUri().toString());
        context.refresh();
        return context::getBean;
    }
}
