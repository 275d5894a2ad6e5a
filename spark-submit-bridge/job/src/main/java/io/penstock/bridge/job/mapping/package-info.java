/** Computing a project's mappings. */
@NullMarked
package io.penstock.bridge.job.mapping;

import org.jspecify.annotations.NullMarked;
