/**
 * Orders and renews a certificate by ACME, and answers the CA's challenges. It only writes files, which rotation then
 * serves. acme4j and dnsjava are optional, so the classes that use them must not load before {@code AcmeManager} has
 * checked for them.
 */
@NullMarked
package dev.jsse.internal.acme;

import org.jspecify.annotations.NullMarked;
