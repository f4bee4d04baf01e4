/** What each problem does to one mode, and how much of that mode a rule keeps. */
@NullMarked
package io.farside.solver.internal.modal.problem;

import org.jspecify.annotations.NullMarked;
