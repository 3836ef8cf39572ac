package dev.patchwork.results;

/** One patch's events in one replicate, at times from {@code from} to {@code to} inclusive. */
public record EventQuery(int trial, long replicate, int patch, double from, double to) {}
