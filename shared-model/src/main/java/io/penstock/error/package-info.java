/**
 * What goes wrong, said once: stable codes, problems with positions, and secrets kept out of both.
 */
@NullMarked
package io.penstock.error;

import org.jspecify.annotations.NullMarked;
