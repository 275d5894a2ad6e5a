/** The run store: the only state that functions have, and their only channel to a driver. */
@NullMarked
package io.penstock.run.store;

import org.jspecify.annotations.NullMarked;
