/** Running steps, with the same code in a function and in a driver. */
@NullMarked
package io.penstock.run.step;

import org.jspecify.annotations.NullMarked;
