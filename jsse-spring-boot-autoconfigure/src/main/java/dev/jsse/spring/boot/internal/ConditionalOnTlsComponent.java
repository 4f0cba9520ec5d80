package dev.jsse.spring.boot.internal;

import dev.jsse.spring.boot.internal.properties.Component;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Conditional;

/** Matches when a component is turned on and its library is there. A missing library stops start-up elsewhere. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@Conditional(OnTls.ComponentOn.class)
public @interface ConditionalOnTlsComponent {

    Component value();

    /** Whether the component's context must have an identity too. */
    boolean server() default false;
}
