package io.farside.report.probe;

/** Someone's word that they have seen an alert, or that a probe is unknown. */
public record Acknowledgement(String time, String note) {}
