package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Refuses a Spring Boot below 3.5, where some of Boot's clients would silently keep the JVM's trust. */
record BootVersionCheck(String version) implements ApplicationContextInitializer<ConfigurableApplicationContext> {

    BootVersionCheck() {
        this(SpringBootVersion.getVersion());
    }

    @Override
    public void initialize(ConfigurableApplicationContext application) {
        if (version.matches("([12]|3\\.[0-4])\\..*") && PropertiesBinder.isEnabled(application.getEnvironment())) {
            throw Setting.property("jsse.enabled")
                    .error(
                            "The JSSE starter needs Spring Boot 3.5 or later, and this application has Spring Boot "
                                    + version + ".",
                            "Upgrade Spring Boot, or remove the starter.");
        }
    }
}
