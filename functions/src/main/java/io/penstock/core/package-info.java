/** What Penstock does, once. The functions and the command line are thin layers over it. */
@NullMarked
package io.penstock.core;

import org.jspecify.annotations.NullMarked;
