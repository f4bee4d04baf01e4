# For examples/hot-spots/later.csv. Each file in this folder defines the stream of its name.
problem: backward-heat
diffusivity: 4mm^2/s
time: 2s
spacing: 1mm
edges: insulated
doubt: typical
