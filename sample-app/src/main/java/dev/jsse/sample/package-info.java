/** Three servers in one application, on two TLS contexts. All of the TLS is in application.yml. */
@NullMarked
package dev.jsse.sample;

import org.jspecify.annotations.NullMarked;
