/** The {@code rabbitmq} component: RabbitMQ's clients for AMQP 0.9.1, AMQP 1.0 and streams. */
@NullMarked
package dev.jsse.spring.boot.internal.components.rabbitmq;

import org.jspecify.annotations.NullMarked;
