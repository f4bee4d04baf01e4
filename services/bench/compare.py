"""Times the solver and its counterparts one after the other, and prints the ratios.

Usage, from the project's root after `make build`: compare.py [transforms streams scaling folder cold]
"""
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# These would hold OpenBLAS to an older kernel. It reads them when NumPy is imported.
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from scipy import fft

import baseline

HERE = Path(__file__).parent
JAVA = str(Path(os.environ["JAVA_HOME"]) / "bin/java") if "JAVA_HOME" in os.environ else "java"
JAVA_OPTIONS = "-XX:+UseSerialGC -XX:+UseTransparentHugePages --add-exports=java.base/jdk.internal.module=ALL-UNNAMED"
FARSIDE = "dist/farside/bin/farside"
MEMORY_FOLDER = "/dev/shm" if os.path.isdir("/dev/shm") else None


def jmh(benchmark, round_seconds=1, **parameters):
    """Milliseconds and allocated bytes for one call, each the median of three rounds."""
    with tempfile.NamedTemporaryFile(suffix=".json") as report:
        subprocess.run(
            [JAVA, "-cp", f"{HERE}/target/farside-bench.jar:{HERE}/target/lib/*", "org.openjdk.jmh.Main", benchmark,
             *"-f 1 -wi 3 -i 3 -bm avgt -tu ms -prof gc -foe true -rf json -v SILENT".split(),
             "-w", f"{round_seconds}s", "-r", f"{round_seconds}s", "-rff", report.name,
             "-jvmArgs", JAVA_OPTIONS,
             *(f"-p{name}={value}" for name, value in parameters.items())],
            check=True)
        result = json.loads(Path(report.name).read_text())[0]
    metrics = result["primaryMetric"], result["secondaryMetrics"]["gc.alloc.rate.norm"]
    return [statistics.median(metric["rawData"][0]) for metric in metrics]


def milliseconds(work):
    """The same measure for Python."""
    rounds = []
    for _ in range(4):
        start, calls = time.perf_counter(), 0
        while time.perf_counter() - start < 0.3:
            work()
            calls += 1
        rounds.append((time.perf_counter() - start) / calls * 1e3)
    return statistics.median(rounds[1:])


def seconds(command):
    start = time.perf_counter()
    subprocess.run(command, check=True)
    return time.perf_counter() - start


def peak_megabytes(command):
    """Watches /proc, because what the system reports at the end includes this process, from before the exec."""
    peak = 0
    with subprocess.Popen(command) as process:
        while process.poll() is None:
            found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            peak = int(found[1]) if found else peak
            time.sleep(0.005)
    if process.returncode:
        sys.exit(f"{command} failed")
    return peak * 1024 / 1e6


def solve(source, target, width):
    return [FARSIDE, "solve", "backward-heat", "--later", source, "--out", target, "--quiet", "--diffusivity=1",
            f"--time={baseline.TIME}", f"--spacing={1 / width}", "--edges=insulated", "--prior=uniform"]


def with_scipy(source, target):
    return [sys.executable, "-B", HERE / "baseline.py", source, target]


def frames(shape):
    """Endless noisy pictures of two spots that have spread."""
    y, x = (np.indices(shape) + 0.5) / shape[1]
    spots = np.exp(-((x - 0.3) ** 2 + (y - 0.3) ** 2) / 0.004) + np.exp(-((x - 0.7) ** 2 + (y - 0.45) ** 2) / 0.003)
    later = fft.idctn(fft.dctn(spots) * baseline.gains(shape))
    noise = np.random.default_rng(1)
    while True:
        yield later + 0.005 * noise.standard_normal(shape)


def show(what, ours, theirs, unit):
    print(f"{what:58} {ours:9.2f} against {theirs:9.2f} {unit:2}  ratio {ours / theirs:5.2f}", flush=True)


def transforms():
    narrow = [("480x640", 48), ("512x512", 48)]
    wide = [(shape, 0) for shape in ("480x640", "512x512", "513x513", "479x641", "1021x1021", "1000000", "1000003")]
    for shape, modes in narrow + wide:
        frame = np.random.default_rng(1).random([int(count) for count in shape.split("x")])
        ours, _ = jmh("TransformBenchmark", shape=shape, modes=modes)
        scipy = milliseconds(lambda: fft.idctn(fft.dctn(frame, norm="ortho"), norm="ortho", overwrite_x=True))
        show(f"{shape}, {modes or 'all'} modes: SciPy's dctn and idctn", ours, scipy, "ms")
        if modes:
            left, right = (fft.dct(np.eye(count), norm="ortho", axis=0)[:modes].copy() for count in frame.shape)
            products = milliseconds(lambda: left.T @ ((left @ frame @ right.T) @ right))
            show(f"{shape}, {modes} modes: NumPy's matrix products", ours, products, "ms")


def streams():
    for shape in ("480x640", "64x64"):
        known, _ = jmh("StreamBenchmark", 2, shape=shape, body="insulated")
        for body in ("open", "dead"):
            show(f"{shape} stream, {body}: known edges", jmh("StreamBenchmark", 2, shape=shape, body=body)[0], known, "ms")


def scaling():
    many, few = (jmh("SolveBenchmark", shape="240x320", steps=steps)[0] for steps in (10**9, 10))
    show("10^9 steps: 10 steps", many, few, "ms")
    shapes = (1518, 2024), (480, 640)
    large, small = (jmh("SolveBenchmark", 2, shape=f"{rows}x{columns}") for rows, columns in shapes)
    show("ten times the samples: 480x640", large[0], small[0], "ms")
    show("  allocated for a frame", large[1] / 1e6, small[1] / 1e6, "MB")
    with tempfile.TemporaryDirectory(dir=MEMORY_FOLDER) as folder:
        peaks = []
        for shape in shapes:
            np.save(f"{folder}/in.npy", next(frames(shape)))
            peaks.append(peak_megabytes(solve(f"{folder}/in.npy", f"{folder}/out.npy", shape[1])))
    show("  peak memory of farside solve", *peaks, "MB")


def folder():
    """Differences between runs, so that starting up cancels. Java goes on compiling well into the second."""
    counts = 150, 550, 1650
    with tempfile.TemporaryDirectory(dir=MEMORY_FOLDER) as name:
        source, target = Path(name, "in"), Path(name, "out")
        source.mkdir()
        pictures, ours, theirs = frames((480, 640)), [], []
        for count in counts:
            for index in range(len(os.listdir(source)), count):
                np.save(source / f"{index}.npy", next(pictures))
            for times, command in ((ours, solve(source, target, 640)), (theirs, with_scipy(source, target))):
                target.mkdir(exist_ok=True)
                times.append(seconds(command))
                for file in target.iterdir():
                    file.unlink()
    for step in (1, 2):
        each = [(times[step] - times[step - 1]) / (counts[step] - counts[step - 1]) * 1e3 for times in (ours, theirs)]
        show(f"480x640 folder, frames {counts[step - 1]} to {counts[step]}: a SciPy loop", *each, "ms")


def cold():
    with tempfile.TemporaryDirectory() as name:
        source, target = Path(name, "in.csv"), Path(name, "out.csv")
        np.savetxt(source, next(frames((100, 100))), fmt="%.5f", delimiter=",")
        pairs = [(seconds(solve(source, target, 100)), seconds(with_scipy(source, target))) for _ in range(9)]
    show("100x100 CSV from cold: a SciPy script", *(statistics.median(times) for times in zip(*pairs)), "s")


PARTS = {part.__name__: part for part in (transforms, streams, scaling, folder, cold)}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or PARTS:
        PARTS[chosen]()
