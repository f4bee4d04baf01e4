problem: cauchy
outerRadius: 150mm
layer: ["8mm:45", "30mm:2"]
convection: 15
ambient: 20C
spacing: 20mm
doubt: typical
