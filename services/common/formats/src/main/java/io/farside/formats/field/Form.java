package io.farside.formats.field;

import io.farside.solver.Layout;

/** How a file lays out a field's samples. */
public sealed interface Form permits ArrayForm, RasterForm, TableForm {
    /** Whether a field with this layout can be written in this form. */
    boolean fits(Layout layout);
}
