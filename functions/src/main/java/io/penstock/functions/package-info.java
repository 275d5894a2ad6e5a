/** The Funqy functions, and the HTTP around them. */
@NullMarked
package io.penstock.functions;

import org.jspecify.annotations.NullMarked;
