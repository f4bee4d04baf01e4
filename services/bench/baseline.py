"""What a SciPy user would write for backward heat, once they had tuned its filter.

Usage: baseline.py INPUT OUTPUT, where both are CSV files or both are folders of .npy files.
"""
import sys
from pathlib import Path

import numpy as np
from scipy import fft

TIME = 0.001
DAMPING = 1e-4


def gains(shape):
    """On a plate of width 1 with insulated edges."""
    down, across = (np.pi * np.arange(count) * shape[1] / count for count in shape)
    return np.exp(-TIME * np.add.outer(down**2, across**2))


def tikhonov(shape):
    gain = gains(shape)
    return gain / (gain * gain + DAMPING)


def filtered(frame, weights):
    spectrum = fft.dctn(frame, norm="ortho", workers=-1, overwrite_x=True)
    spectrum *= weights
    return fft.idctn(spectrum, norm="ortho", workers=-1, overwrite_x=True)


def main(source, target):
    if source.is_file():
        frame = np.loadtxt(source, delimiter=",")
        np.savetxt(target, filtered(frame, tikhonov(frame.shape)), delimiter=",")
        return
    files = sorted(source.iterdir())
    weights = tikhonov(np.load(files[0]).shape)
    for file in files:
        np.save(target / file.name, filtered(np.load(file), weights))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
