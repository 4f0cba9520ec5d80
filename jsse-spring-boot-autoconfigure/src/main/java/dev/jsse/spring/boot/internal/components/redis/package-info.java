/** The {@code redis} component, for Spring Data Redis on Lettuce or Jedis. Either may be absent. */
@NullMarked
package dev.jsse.spring.boot.internal.components.redis;

import org.jspecify.annotations.NullMarked;
