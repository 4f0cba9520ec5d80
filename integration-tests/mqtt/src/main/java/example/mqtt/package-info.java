/** The component {@code mqtt}, written with the starter's public API alone. */
@NullMarked
package example.mqtt;

import org.jspecify.annotations.NullMarked;
