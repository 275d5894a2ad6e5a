/** Runs and their states, the sealed manifest, and the home that a deployment keeps them in. */
@NullMarked
package io.penstock.run;

import org.jspecify.annotations.NullMarked;
