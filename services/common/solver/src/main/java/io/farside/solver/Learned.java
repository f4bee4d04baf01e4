package io.farside.solver;

/** A frame's solution, and the memory to pass with the stream's next frame. */
public record Learned(Solution solution, Memory memory) {}
