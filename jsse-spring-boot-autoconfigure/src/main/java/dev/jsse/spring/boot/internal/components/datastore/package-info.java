/** What the components of data stores share. */
@NullMarked
package dev.jsse.spring.boot.internal.components.datastore;

import org.jspecify.annotations.NullMarked;
