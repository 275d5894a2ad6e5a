package io.penstock.plan;

/** What a change may cost. */
public enum Hazard {
  DROPS_DATA,
  LOCKS_TABLE
}
