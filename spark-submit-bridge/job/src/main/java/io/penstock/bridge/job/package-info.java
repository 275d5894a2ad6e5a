/**
 * The warm Spark driver: it claims manifests from the run store, and gives each a session of its
 * own.
 */
@NullMarked
package io.penstock.bridge.job;

import org.jspecify.annotations.NullMarked;
