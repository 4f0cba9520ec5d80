package dev.jsse.internal.connection;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A filter that reads a single byte as an array of one, so that a subclass sees every read in one method. */
abstract class ArrayFilterInputStream extends FilterInputStream {

    ArrayFilterInputStream(InputStream in) {
        super(in);
    }

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) <= 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public abstract int read(byte[] bytes, int offset, int length) throws IOException;
}
