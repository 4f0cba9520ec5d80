/** Tells from its content what a resource is, and takes out its keys, certificates and CRLs. */
@NullMarked
package dev.jsse.internal.material.format;

import org.jspecify.annotations.NullMarked;
