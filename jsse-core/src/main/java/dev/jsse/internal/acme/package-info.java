/**
 * Orders and renews a certificate by ACME, and answers the CA's challenges. It only writes files, which rotation then
 * serves. Only {@code CaClient} and {@code CaTransport} may use acme4j, which is optional.
 */
@NullMarked
package dev.jsse.internal.acme;

import org.jspecify.annotations.NullMarked;
