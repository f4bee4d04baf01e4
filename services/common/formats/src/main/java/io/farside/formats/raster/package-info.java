/** TIFF, NumPy, ESRI and Surfer grids. */
@org.jspecify.annotations.NullMarked
package io.farside.formats.raster;
