/** TIFF, NumPy, ESRI and Surfer grids. */
@NullMarked
package io.farside.formats.raster;

import org.jspecify.annotations.NullMarked;
