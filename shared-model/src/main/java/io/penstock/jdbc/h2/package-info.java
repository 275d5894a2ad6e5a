/** H2, as a file that needs no server. */
@NullMarked
package io.penstock.jdbc.h2;

import org.jspecify.annotations.NullMarked;
