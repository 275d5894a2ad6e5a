/**
 * The function's side of the bridge: it hands work to the store, and makes sure that a driver
 * exists.
 */
@NullMarked
package io.penstock.bridge.client;

import org.jspecify.annotations.NullMarked;
