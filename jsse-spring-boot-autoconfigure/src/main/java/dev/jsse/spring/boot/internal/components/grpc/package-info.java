/** The {@code grpc-server} and {@code grpc-client} components, for Spring gRPC on either build of Netty. */
@NullMarked
package dev.jsse.spring.boot.internal.components.grpc;

import org.jspecify.annotations.NullMarked;
