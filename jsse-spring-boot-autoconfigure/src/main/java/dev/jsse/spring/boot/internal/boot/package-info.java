/** The seam between Spring Boot 3.5 and 4, and the order in which Boot makes beans. It uses nothing else of ours. */
@NullMarked
package dev.jsse.spring.boot.internal.boot;

import org.jspecify.annotations.NullMarked;
