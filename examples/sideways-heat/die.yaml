problem: sideways-heat
sensor: [TC1@6mm, TC2@15mm]
diffusivity: 7mm^2/s
conductivity: 28
doubt: typical
valueUnit: °C
window: 1s
