/** What a run would do: its steps, their SQL and their hazards. Nothing here has an effect. */
@NullMarked
package io.penstock.plan;

import org.jspecify.annotations.NullMarked;
