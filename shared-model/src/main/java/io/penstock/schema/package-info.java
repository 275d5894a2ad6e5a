/** Types, tables and the differences between tables, whatever stores them. */
@NullMarked
package io.penstock.schema;

import org.jspecify.annotations.NullMarked;
