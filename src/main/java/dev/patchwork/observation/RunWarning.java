package dev.patchwork.observation;

/**
 * Something met while running that may make a result mean less than its user thinks.
 *
 * @param topic of the sweep points that warn on one topic, only the most severe is shown
 */
public record RunWarning(String topic, double severity, String text) {}
