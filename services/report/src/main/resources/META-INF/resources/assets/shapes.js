// How a drawing's samples lie in a box of pixels: as a heat map, as dots or as a ring.
import { lengthUnit } from './format.js';
import { extent, fraction, widened } from './scales.js';

const MOST_STRETCH = 3;
const BORE = 0.62;
const SCATTERED_SLICES = 5;

export const isRing = (drawing) => drawing.pipe && drawing.coordinates.length === 1 && !drawing.scattered;
export const isLine = (drawing) => drawing.coordinates.length === 1 && !isRing(drawing);
export const css = (colour) => `rgb(${colour.join(' ')})`;

export function unitOf({ coordinates, inMetres }) {
  const sizes = coordinates.map((along) => extent(along)).map(([low, high]) => high - low);
  return inMetres ? lengthUnit(Math.max(...sizes)) : { factor: 1, unit: 'samples' };
}

/** The z of each slice of a volume, and none for anything flatter. */
export function slices({ coordinates: [, , z], scattered }) {
  if (!z || !scattered) {
    return z ?? [];
  }
  const [low, high] = extent(z);
  return Array.from({ length: SCATTERED_SLICES }, (_, index) => low + (index * (high - low)) / (SCATTERED_SLICES - 1));
}

/** `depth` picks a volume's slice, from 0 to 1. */
export function shapeOf(drawing, room, depth) {
  return isRing(drawing) ? ring(drawing, room) : plane(drawing, room, depth);
}

function plane(drawing, room, depth) {
  const { coordinates, scattered, rowsRunDown, values } = drawing;
  const [x, y] = coordinates;
  const [across, up] = [x, y].map((along) => widened(extent(along), scattered ? 0.05 : 0.5 / (along.length - 1)));
  const aspect = Math.min(MOST_STRETCH, Math.max(1 / MOST_STRETCH, (up[1] - up[0]) / (across[1] - across[0])));
  const box = fitted(room, aspect);
  const levels = slices(drawing);
  const slice = Math.round(depth * Math.max(0, levels.length - 1));
  const inSlice = ([, , z]) => levels.length === 0 || Math.abs(z - levels[slice]) <= 0.501 * (levels[1] - levels[0]);
  const position = (sample) => (scattered
    ? coordinates.map((along) => along[sample])
    : [x[sample % x.length], y[Math.floor(sample / x.length) % y.length], ...levels.slice(slice, slice + 1)]);
  const pixel = ([atX, atY]) => [
    box.left + box.width * fraction(across, atX),
    box.top + box.height * (rowsRunDown ? fraction(up, atY) : 1 - fraction(up, atY)),
  ];
  const samples = scattered
    ? [...values.keys()].filter((sample) => inSlice(position(sample)))
    : Array.from({ length: x.length * y.length }, (_, index) => slice * x.length * y.length + index);

  function paintDots(context, colourOf) {
    const radius = Math.min(7, Math.max(1.5, box.width / Math.sqrt(samples.length) / 2.2));
    for (const sample of samples.filter((index) => values[index] !== null)) {
      context.fillStyle = css(colourOf(values[sample]));
      context.beginPath();
      context.arc(...pixel(position(sample)), radius, 0, 2 * Math.PI);
      context.fill();
    }
  }

  function paintCells(context, colourOf) {
    const image = new ImageData(x.length, y.length);
    samples.forEach((sample, index) => {
      const row = Math.floor(index / x.length);
      const place = (rowsRunDown ? row : y.length - 1 - row) * x.length + (index % x.length);
      if (values[sample] !== null) {
        image.data.set([...colourOf(values[sample]), 255], 4 * place);
      }
    });
    const cells = new OffscreenCanvas(x.length, y.length);
    cells.getContext('2d').putImageData(image, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(cells, box.left, box.top, box.width, box.height);
  }

  const rowStep = scattered ? 1 : x.length * (rowsRunDown ? 1 : -1);
  return { box, across, up, samples, position, pixel, inSlice, rowStep, paint: scattered ? paintDots : paintCells };
}

/** The first sample is at the top, and the others follow clockwise. */
function ring({ coordinates: [x], values }, room) {
  const box = fitted(room, 1);
  const radius = box.width / 2;
  const centre = [box.left + radius, box.top + radius];
  const sector = (2 * Math.PI) / values.length;
  const turn = ([along]) => (sector * (along - x[0])) / (x[1] - x[0]);
  const polar = (angle, share) => [
    centre[0] + share * radius * Math.sin(angle),
    centre[1] - share * radius * Math.cos(angle),
  ];

  function paint(context, colourOf) {
    context.lineWidth = (1 - BORE) * radius;
    values.forEach((value, sample) => {
      if (value !== null) {
        const start = (sample - 0.5) * sector - Math.PI / 2;
        context.strokeStyle = css(colourOf(value));
        context.beginPath();
        // The overlap hides the seams.
        context.arc(...centre, (radius * (1 + BORE)) / 2, start, start + sector + 0.012);
        context.stroke();
      }
    });
  }

  return {
    box,
    paint,
    turn,
    samples: [...values.keys()],
    position: (sample) => [x[sample]],
    pixel: (position) => polar(turn(position), (1 + BORE) / 2),
    inBore: (angle) => polar(angle, BORE - 20 / radius),
    inSlice: () => true,
    rowStep: 1,
  };
}

function fitted(room, aspect) {
  const width = Math.min(room.width, room.height / aspect);
  const height = width * aspect;
  return { left: room.left + (room.width - width) / 2, top: room.top + (room.height - height) / 2, width, height };
}
