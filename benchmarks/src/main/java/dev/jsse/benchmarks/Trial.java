package dev.jsse.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/** One contender's piece of work. */
@FunctionalInterface
interface Trial {

    /** CPU time leaves out whatever else the machine is doing. */
    ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    /** Does the work once, and returns the nanoseconds of CPU that the measured part took. */
    double run() throws IOException;
}
