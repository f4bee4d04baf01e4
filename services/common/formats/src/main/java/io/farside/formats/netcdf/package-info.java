/** NetCDF, both classic and on HDF5. */
@NullMarked
package io.farside.formats.netcdf;

import org.jspecify.annotations.NullMarked;
