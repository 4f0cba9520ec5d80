/** The {@code ldap} component, for Spring LDAP on JNDI. */
@NullMarked
package dev.jsse.spring.boot.internal.components.ldap;

import org.jspecify.annotations.NullMarked;
