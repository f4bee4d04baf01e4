/** NetCDF, both classic and on HDF5. */
@org.jspecify.annotations.NullMarked
package io.farside.formats.netcdf;
