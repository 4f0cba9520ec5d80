package dev.jsse.spring.boot;

import dev.jsse.spring.boot.internal.binding.ComponentCondition;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Conditional;

/**
 * Guards a component's configuration: it matches when the component's flag or a local context turns it on. Start-up
 * stops if a component is on and no bean carries this for it, because its library would then be left unprotected.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@Conditional(ComponentCondition.class)
public @interface ConditionalOnTlsComponent {

    /** The name that {@code META-INF/jsse/components.properties} declares. */
    String value();

    /** Whether to leave the bean out where the context is known to have no identity. */
    boolean server() default false;

    /** Keys of the component's own, one of which must be set too. */
    String[] anyKey() default {};
}
