package dev.jsse.testing;

import java.util.concurrent.Callable;

/** Lets set-up code, where any exception is a broken test, do without throws clauses. */
public final class Unchecked {

    private Unchecked() {}

    public static <T> T get(Callable<T> work) {
        try {
            return work.call();
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }
}
