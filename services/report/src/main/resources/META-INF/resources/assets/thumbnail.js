import { element } from './dom.js';
import { extent, fraction, shade, VIRIDIS, widened } from './scales.js';
import { css, isLine, isRing, shapeOf } from './shapes.js';

const SIDE = 480;

/** A drawing without axes. */
export function thumbnail(drawing) {
  const canvas = element('canvas', { width: SIDE, height: SIDE, 'aria-hidden': true });
  const context = canvas.getContext('2d');
  const { coordinates: [x], values } = drawing;
  const range = extent(values);
  if (isLine(drawing)) {
    const [across, up] = [widened(extent(x), 0.06), widened(range, 0.25)];
    Object.assign(context, { strokeStyle: css(shade(VIRIDIS, 0.5)), lineWidth: 5, lineJoin: 'round' });
    [...x.keys()].filter((sample) => values[sample] !== null).sort((a, b) => x[a] - x[b]).forEach((sample) =>
      context.lineTo(SIDE * fraction(across, x[sample]), SIDE * (1 - fraction(up, values[sample]))));
    context.stroke();
  } else {
    const margin = isRing(drawing) ? 24 : 0;
    shapeOf(drawing, { left: margin, top: margin, width: SIDE - 2 * margin, height: SIDE - 2 * margin }, 0.5)
      .paint(context, (value) => shade(VIRIDIS, fraction(range, value)));
  }
  return canvas;
}
