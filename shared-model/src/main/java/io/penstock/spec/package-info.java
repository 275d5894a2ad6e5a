/** The project language as immutable records. The package {@code load} makes them from YAML. */
@NullMarked
package io.penstock.spec;

import org.jspecify.annotations.NullMarked;
