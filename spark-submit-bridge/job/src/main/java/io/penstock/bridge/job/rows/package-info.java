/** Spark's rows: their types, their conversion to a schema, and keeping them for a run. */
@NullMarked
package io.penstock.bridge.job.rows;

import org.jspecify.annotations.NullMarked;
