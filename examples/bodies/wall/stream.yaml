problem: cauchy
spacing: 25mm
layer: ["6mm:45", "60mm:1.2"]
convection: 10
emissivity: 0.9
ambient: 20C
doubt: typical
