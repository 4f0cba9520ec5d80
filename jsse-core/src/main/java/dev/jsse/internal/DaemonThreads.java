package dev.jsse.internal;

import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;

/**
 * Makes threads that all contexts share. One outlives the application that happened to start it, and must not keep that
 * one's classes. It would by its group, its context class loader, inherited thread locals and, before Java 24, its
 * creator's call stack.
 */
public record DaemonThreads(String name) implements ThreadFactory {

    @Override
    @SuppressWarnings("removal")
    public Thread newThread(Runnable work) {
        return java.security.AccessController.doPrivileged((PrivilegedAction<Thread>) () -> detached(work));
    }

    private Thread detached(Runnable work) {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        Thread thread = new Thread(group, work, name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(DaemonThreads.class.getClassLoader());
        return thread;
    }

    /** Waits a while, so that the thread's locks and ports are free when its owner has closed. */
    public static void join(Thread thread) {
        try {
            if (!thread.equals(Thread.currentThread())) {
                thread.join(2000);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
