/** Reading and writing relations through Spark. */
@NullMarked
package io.penstock.bridge.job.relation;

import org.jspecify.annotations.NullMarked;
