problem: backward-heat
diffusivity: map
time: 2s
spacing: 1mm
edges: insulated
doubt: typical
