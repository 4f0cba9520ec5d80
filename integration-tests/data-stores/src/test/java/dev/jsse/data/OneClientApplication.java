package dev.jsse.data;

import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.ClassUtils;

/** Calls the chain of a bean's methods that the property "use" names, since it may link to no store's library. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
public class OneClientApplication {

    public static void main(String[] arguments) throws Exception {
        try (var app = SpringApplication.run(OneClientApplication.class, arguments)) {
            String[] steps = app.getEnvironment().getRequiredProperty("use").split("\\.");
            Object result = app.getBean(steps[0]);
            for (String step : List.of(steps).subList(1, steps.length)) {
                result = ClassUtils.getInterfaceMethodIfPossible(
                                result.getClass().getMethod(step), null)
                        .invoke(result);
            }
        }
    }
}
