/**
 * Relational databases: what all of them share, and the staged write. Each dialect has a package
 * below.
 */
@NullMarked
package io.penstock.jdbc;

import org.jspecify.annotations.NullMarked;
