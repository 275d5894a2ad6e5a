package io.penstock.spec;

/** A file of the project with its text, which a driver therefore need not find. */
public record SourceFile(String path, String text) {}
