/**
 * Velocity templates in a sandbox: they reach variables and a few tools, and no class, file or
 * process.
 */
@NullMarked
package io.penstock.spec.template;

import org.jspecify.annotations.NullMarked;
