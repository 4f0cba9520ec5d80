package dev.jsse.libraries;

import org.junit.jupiter.api.Tag;

/** A library that named the server by its address, or not at all, would get the JVM's defaults here. */
@Tag("slow")
class LibrariesByHostTest extends LibrariesTest {

    @Override
    String[] moreProperties() {
        return new String[] {"ssl.config.hosts=localhost"};
    }
}
