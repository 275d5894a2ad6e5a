/** The command line. Only {@code serve} starts Quarkus. */
@NullMarked
package io.penstock.cli;

import org.jspecify.annotations.NullMarked;
