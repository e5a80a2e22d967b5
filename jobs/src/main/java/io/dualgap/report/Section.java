package io.dualgap.report;

/**
 * A part of the report.
 *
 * @param note plain text under the title
 * @param html markup in which all users' text is already escaped
 */
public record Section(String title, String note, String html) {}
