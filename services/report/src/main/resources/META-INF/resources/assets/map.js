// A field in colour, with axes, a colour bar, its sensors, and the value under the pointer or the arrow keys.
import { element, onNewLook, themeColour } from './dom.js';
import { number, precise, withUnit } from './format.js';
import { extent, fraction, shade, ticks, VIRIDIS } from './scales.js';
import { css, isRing, shapeOf, unitOf } from './shapes.js';

const BAR_WIDTH = 10;
const MOST_MARKS = 600;

export function colourMap(host, readout) {
  const canvas = host.appendChild(element('canvas'));
  let view;
  let shape;
  let cursor = null;

  function draw() {
    if (!view || host.clientWidth === 0) {
      return;
    }
    const { drawing, palette = VIRIDIS, range, depth = 0.5, sensors = [] } = view;
    canvas.width = host.clientWidth * devicePixelRatio;
    canvas.height = host.clientHeight * devicePixelRatio;
    const context = canvas.getContext('2d');
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = '11px system-ui, sans-serif';
    const { factor, unit } = unitOf(drawing);
    const widest = (span, scale) =>
      Math.max(...ticks(span, 6).map((tick) => context.measureText(number(tick * scale, 9)).width));
    const left = isRing(drawing) ? 4 : 24 + widest(extent(drawing.coordinates[1]), factor);
    const width = host.clientWidth - left - 26 - widest(range, 1);
    shape = shapeOf(drawing, { left, top: 8, width, height: host.clientHeight - (isRing(drawing) ? 16 : 44) }, depth);
    shape.paint(context, (value) => shade(palette, fraction(range, value)));
    drawBar(context, shape.box, palette, range);
    if (isRing(drawing)) {
      [0, 90, 180, 270].forEach((degrees) => label(context, `${degrees}°`, shape.inBore((degrees * Math.PI) / 180)));
    } else {
      drawAxes(context, shape, factor, unit, left);
    }
    // Scattered samples are dots already, and a dense array would hide its own data.
    const markAll = !drawing.scattered && sensors.length <= MOST_MARKS;
    sensors.filter(({ position, stale }) => (stale || markAll) && shape.inSlice(position))
      .forEach(({ position, stale }) => drawSensor(context, shape.pixel(position), stale));
    const sample = shape.samples[cursor];
    if (sample !== undefined) {
      drawMark(context, '#fff', (path) => path.arc(...shape.pixel(shape.position(sample)), 6, 0, 2 * Math.PI));
    }
    readout(sample === undefined ? '' : describe(sample, factor, unit));
  }

  function describe(sample, factor, unit) {
    const position = shape.position(sample);
    const place = shape.turn
      ? `${number((shape.turn(position) * 180) / Math.PI)}°`
      : `${position.map((along, axis) => `${'xyz'[axis]} ${number(along * factor, 6)}`).join(', ')} ${unit}`;
    const value = view.drawing.values[sample];
    const text = value === null ? 'no value' : withUnit(precise(value, (view.range[1] - view.range[0]) / 300), view.unit);
    const sensor = view.sensors?.find((near) =>
      shape.inSlice(near.position) && distance(shape.pixel(near.position), shape.pixel(position)) < 6);
    return `${place}: ${text}${sensor ? ` (sensor ${sensor.id}${sensor.stale ? ', stale' : ''})` : ''}`;
  }

  function moveTo(index) {
    if (index !== cursor) {
      cursor = index;
      draw();
    }
  }

  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    const distances = shape.samples.map((sample) => distance(shape.pixel(shape.position(sample)), [offsetX, offsetY]));
    moveTo(distances.reduce((best, next, index) => (next < distances[best] ? index : best), 0));
  });
  canvas.addEventListener('pointerleave', ({ pointerType }) => pointerType === 'mouse' && moveTo(null));

  return {
    show(next) {
      view = next;
      draw();
    },
    step(right, down) {
      const count = shape.samples.length;
      moveTo(cursor === null ? Math.floor(count / 2) : (cursor + right + down * shape.rowStep + count) % count);
    },
    close: onNewLook(host, draw),
  };
}

const distance = ([x, y], [toX, toY]) => Math.hypot(x - toX, y - toY);

function label(context, text, [x, y], align = 'center') {
  context.fillStyle = themeColour('muted');
  context.textAlign = align;
  context.textBaseline = 'middle';
  context.fillText(text, x, y);
}

function drawAxes(context, { box, across, up, pixel }, factor, unit, margin) {
  const bottom = box.top + box.height;
  context.lineWidth = 1;
  context.strokeStyle = themeColour('rule');
  context.strokeRect(box.left, box.top, box.width, box.height);
  const widest = context.measureText(number(across[1] * factor, 3)).width;
  for (const tick of ticks(across, box.width / (widest + 26))) {
    const [x] = pixel([tick, 0]);
    label(context, number(tick * factor, 9), [x, bottom + 13]);
    context.fillRect(x - 0.5, bottom, 1, 4);
  }
  for (const tick of ticks(up, Math.min(7, box.height / 30))) {
    const [, y] = pixel([0, tick]);
    label(context, number(tick * factor, 9), [box.left - 7, y], 'right');
    context.fillRect(box.left - 4, y - 0.5, 4, 1);
  }
  label(context, `x (${unit})`, [box.left + box.width / 2, bottom + 28]);
  context.save();
  context.translate(box.left - margin + 7, box.top + box.height / 2);
  context.rotate(-Math.PI / 2);
  label(context, `y (${unit})`, [0, 0]);
  context.restore();
}

function drawBar(context, box, palette, range) {
  const left = box.left + box.width + 10;
  const gradient = context.createLinearGradient(0, box.top + box.height, 0, box.top);
  palette.forEach((colour, index) => gradient.addColorStop(index / (palette.length - 1), css(colour)));
  context.fillStyle = gradient;
  context.fillRect(left, box.top, BAR_WIDTH, box.height);
  for (const tick of ticks(range, Math.min(6, box.height / 24))) {
    label(context, number(tick, 9), [left + BAR_WIDTH + 5, box.top + box.height * (1 - fraction(range, tick))], 'left');
  }
}

/** A stale sensor is a cross, so that colour is not all that tells it apart. */
export function drawSensor(context, [x, y], stale) {
  drawMark(context, stale ? '#ff5964' : '#fff', (path) => {
    if (stale) {
      path.moveTo(x - 5, y - 5);
      path.lineTo(x + 5, y + 5);
      path.moveTo(x + 5, y - 5);
      path.lineTo(x - 5, y + 5);
    } else {
      path.arc(x, y, 1.2, 0, 2 * Math.PI);
    }
  });
}

/** Outlined, to show on any colour. */
function drawMark(context, colour, trace) {
  const path = new Path2D();
  trace(path);
  for (const [style, width] of [['#000a', 4], [colour, 2.2]]) {
    context.strokeStyle = style;
    context.lineWidth = width;
    context.stroke(path);
  }
}
