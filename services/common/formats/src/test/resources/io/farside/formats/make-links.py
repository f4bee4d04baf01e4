#!/usr/bin/env python3
"""Makes links/: HDF5 files whose only data lie in another file. Needs h5py. The build does not run it.

The other file is named as seen from the module's folder, where the tests run.
"""
import os

import h5py
import numpy as np

os.chdir(os.path.join(os.path.dirname(os.path.abspath(__file__)), *[os.pardir] * 6))
FOLDER = "src/test/resources/io/farside/formats/links/"
TARGET = FOLDER + "target.h5"
os.makedirs(FOLDER, exist_ok=True)

with h5py.File(TARGET, "w") as file:
    file["data"] = np.arange(16.0).reshape(4, 4)
with h5py.File(FOLDER + "link.h5", "w") as file:
    file["data"] = h5py.ExternalLink(TARGET, "data")
with h5py.File(FOLDER + "storage.h5", "w") as file:
    file.create_dataset("data", (4, 4), "u1", external=[(TARGET, 0, 16)])
with h5py.File(FOLDER + "virtual.h5", "w") as file:
    layout = h5py.VirtualLayout((4, 4), "f8")
    layout[:] = h5py.VirtualSource(TARGET, "data", (4, 4))
    file.create_virtual_dataset("data", layout)
