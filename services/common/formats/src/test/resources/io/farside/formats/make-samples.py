#!/usr/bin/env python3
"""Makes samples/ with other people's writers, so that the readers are not tested against themselves.

Needs Debian's gdal-bin, python3-netcdf4, python3-tifffile and python3-openpyxl. The build does not run it.
Every plate-* file holds the same grid: 100 j + i at x = 500010 + 20 i, y = 4100015 + 30 j metres,
for i < 37 and j < 21, with the sample at i = 3, j = 2 missing.
"""
import datetime
import os
import subprocess
import tempfile

import netCDF4
import numpy as np
import openpyxl
import tifffile

os.chdir(os.path.join(os.path.dirname(os.path.abspath(__file__)), "samples"))
X, Y = 500010 + 20.0 * np.arange(37), 4100015 + 30.0 * np.arange(21)
PLATE = np.ma.masked_equal(100.0 * np.arange(21)[:, None] + np.arange(37), 203)


def netcdf(name, kind, order="yx", unit=("m", 1), descend=False, steps=0, dtype="f4", more=None, **storage):
    with netCDF4.Dataset(name, "w", format=kind) as file:
        flip = slice(None, None, -1 if descend else 1)
        for axis, positions in (("x", X), ("y", Y[flip])):
            file.createDimension(axis, positions.size)
            file.createVariable(axis, "f8", axis)[:] = positions / unit[1]
            file[axis].units = unit[0]
        if steps:
            file.createDimension("time", None)
            file.createVariable("time", "i2", "time")[:] = range(steps)
        field = file.createVariable("heat", dtype, ("time",) * (steps > 0) + tuple(order), **storage)
        field.setncatts(more or {})
        values = PLATE[flip] if order == "yx" else PLATE[flip].T
        field[:] = np.ma.stack([values - step for step in range(steps)][::-1]) if steps else values


PACKED = {"scale_factor": 0.5, "add_offset": 1000.0}
WORDY = {**{f"note{i}": "n" * 10**(i % 4) * 5 for i in range(9)}, "history": "h" * 2500, **PACKED}
netcdf("plate-classic.nc", "NETCDF3_CLASSIC")
netcdf("plate-packed-km.nc", "NETCDF3_64BIT_OFFSET", unit=("km", 1e3), descend=True, dtype="i2", more=PACKED, fill_value=-1)
netcdf("plate-transposed.nc", "NETCDF3_64BIT_DATA", order="xy", descend=True, dtype="u2")
netcdf("plate-chunked.nc", "NETCDF4", descend=True, zlib=True, fletcher32=True, chunksizes=(8, 16), dtype=">f8", endian="big")
netcdf("plate-wordy.nc", "NETCDF4", order="xy", unit=("feet", 0.3048), dtype="i2", more=WORDY, fill_value=32000)
netcdf("steps-classic.nc", "NETCDF3_CLASSIC", steps=3, dtype="i2")
netcdf("steps-hdf5.nc", "NETCDF4", steps=3, dtype="i2", zlib=True, chunksizes=(2, 8, 16))

with netCDF4.Dataset("several.nc", "w") as file:
    for axis, positions, unit in (("lon", [10, 10.01, 10.02], "degrees_east"), ("lat", [60.005, 59.995], "degrees_north"),
                                  ("far", [0, 45], "degrees_north"), ("x", [0, 1, 2.7, 9], "mm"), ("z", np.arange(5) / 3 + 7, "m")):
        file.createDimension(axis, len(positions))
        file.createVariable(axis, "f4" if axis == "z" else "f8", axis)[:] = positions
        file[axis].units = unit
    file.createVariable("field", "f4", ("lat", "lon"))[:] = [[1, 2, 3], [4, 5, 6]]
    file.createVariable("continent", "f4", ("far", "lon"))[:] = 1
    file.createVariable("uneven", "f4", "x")[:] = [1, 2, 3, 4]
    file.createVariable("partial", "f4", "z", chunksizes=(2,))[:2] = [1, 2]
    file.createDimension("endless", 100_000)
    file.createDimension("boundless", 100_000)
    file.createVariable("huge", "f4", ("endless", "boundless"), zlib=True, chunksizes=(8, 8))[0, 0] = 1

with tempfile.NamedTemporaryFile("w", suffix=".asc") as source:
    source.write("ncols 37\nnrows 21\nxllcorner 500000\nyllcorner 4100000\ndx 20\ndy 30\nNODATA_value 9999\n")
    np.savetxt(source, PLATE[::-1].filled(9999), "%d")
    source.flush()
    for name, flags in {
        "plate.asc": "-of AAIGrid",
        "plate-text.grd": "-of GSAG",
        "plate-6.grd": "-of GSBG -ot Float32",
        "plate-7.grd": "-of GS7BG -ot Float64",
        "plate-lzw.tif": "-ot Float32 -a_srs EPSG:32633 -co COMPRESS=LZW",
        "plate-tiles.tif": "-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16",
        "plate-big.tif": "-ot UInt16 -co BIGTIFF=YES -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=8",
        "plate-scaled.tif": "-ot Int16 -scale 0 1 -10 -8 -a_scale 0.5 -a_offset 5 -co COMPRESS=PACKBITS -mo AREA_OR_POINT=Point",
        "plate-gdal.nc": "-of netCDF -a_srs EPSG:32633 -co FORMAT=NC4 -co WRITE_GDAL_HISTORY=NO",
        "feet.tif": "-ot Int16 -a_srs EPSG:2229 -co COMPRESS=DEFLATE",
        "degrees.tif": "-ot Int16 -a_srs EPSG:4326 -a_ullr 10 60.0105 10.037 59.9895 -co COMPRESS=DEFLATE",
    }.items():
        subprocess.run(["gdal_translate", "-q", "--config", "GDAL_PAM_ENABLED", "NO", *flags.split(), source.name, name], check=True)

# Enough distinct runs to fill LZW's table and start it again.
with tempfile.NamedTemporaryFile(suffix=".tif") as source:
    tifffile.imwrite(source.name, (np.arange(4096) ** 2 % 65521).astype("u2").reshape(64, 64))
    subprocess.run(["gdal_translate", "-q", "-co", "COMPRESS=LZW", source.name, "squares.tif"], check=True)
BANDS = np.arange(12, dtype="f4").reshape(2, 2, 3)
tifffile.imwrite("bands-planar.tif", BANDS, photometric="minisblack", planarconfig="separate")
tifffile.imwrite("bands-mixed.tif", np.moveaxis(BANDS, 0, 2), photometric="minisblack", planarconfig="contig")
tifffile.imwrite("bands-pages.tif", BANDS, photometric="minisblack")

book = openpyxl.Workbook()
book.active.title = "Notes"
book.active["A1"] = "Kiln 3"
sheet = book.create_sheet("Image")
sheet["A1"] = "Camera 2"
for row, cells in enumerate([[1.234, "2,5", 1e-7], [4, None, None], [7, 8, "=NA()"]], 3):
    for column, value in enumerate(cells, 3):
        sheet.cell(row, column, "#N/A" if value == "=NA()" else value)
book.save("matrix.xlsx")
sheet = book.create_sheet("Log")
sheet.append(["Time", "T (°C)"])
for step in range(3):
    sheet.append([datetime.datetime(2024, 1, 2, 23, 59, 30) + datetime.timedelta(seconds=30 * step), 20.5 + step])
sheet = book.create_sheet("Clock")
for cells in (["Time", "T"], [datetime.time(9, 0), 1], [datetime.time(9, 1), 2]):
    sheet.append(cells)
sheet = book.create_sheet("Table")
for cells in (["x (mm)", "value"], [2, 7], [0, 5], [1, 6]):
    sheet.append(cells)
book.create_sheet("Unsaved").append([1, "=A1+1"])
book.save("sheets.xlsx")
