/** From files to a {@link io.penstock.spec.Project}, or to every problem that stands in the way. */
@NullMarked
package io.penstock.spec.load;

import org.jspecify.annotations.NullMarked;
