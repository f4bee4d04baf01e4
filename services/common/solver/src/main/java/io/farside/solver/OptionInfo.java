package io.farside.solver;

/**
 * An input or option, described for a help text or a form.
 *
 * @param name in camelCase
 * @param label stands for the value; empty for a switch
 */
public record OptionInfo(String name, String label, String description) {}
