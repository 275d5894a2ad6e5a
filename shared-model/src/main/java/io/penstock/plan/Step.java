package io.penstock.plan;

/** One phase of one target. Its number is its place in the run. */
public record Step(int number, String target, Phase phase, RunsOn runsOn) {}
