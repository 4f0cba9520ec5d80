/** The {@code kafka} component: the producers, consumers, admins and streams of Spring for Apache Kafka. */
@NullMarked
package dev.jsse.spring.boot.internal.components.kafka;

import org.jspecify.annotations.NullMarked;
