/**
 * Lets Jetty negotiate HTTP/2 on our engines. Only Jetty loads it, as a service; it is in the core because a context
 * may be handed to Jetty with no starter. It may use the connections.
 */
@NullMarked
package dev.jsse.internal.jetty;

import org.jspecify.annotations.NullMarked;
