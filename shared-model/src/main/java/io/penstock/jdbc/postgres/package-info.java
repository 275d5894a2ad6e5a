/** PostgreSQL, loaded by binary COPY. */
@NullMarked
package io.penstock.jdbc.postgres;

import org.jspecify.annotations.NullMarked;
