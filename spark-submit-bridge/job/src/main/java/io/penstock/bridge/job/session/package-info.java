/** One run's Spark session: its lifetime, its progress and its errors. */
@NullMarked
package io.penstock.bridge.job.session;

import org.jspecify.annotations.NullMarked;
