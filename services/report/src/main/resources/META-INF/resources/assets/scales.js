const ramp = (...colours) => colours.map((colour) => [colour >> 16, (colour >> 8) & 255, colour & 255]);

// Viridis is by van der Walt and Smith (CC0), and rises evenly in lightness. The other is ColorBrewer's red to blue.
export const VIRIDIS = ramp(0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725);
export const DIVERGING = ramp(0x2166ac, 0x67a9cf, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xef8a62, 0xb2182b);

/** Red, green and blue at a fraction from 0 to 1. */
export function shade(palette, fraction) {
  const position = Math.min(1, Math.max(0, fraction)) * (palette.length - 1);
  const below = Math.min(Math.floor(position), palette.length - 2);
  return palette[below].map((from, channel) => from + (position - below) * (palette[below + 1][channel] - from));
}

/** The least and the greatest number in some lists, moved apart if they are the same. */
export function extent(...lists) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of lists.flat()) {
    if (Number.isFinite(value)) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  if (low > high) {
    return [0, 1];
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room = high - low > 1e-9 * size ? 0 : size / 10 || 1;
  return [low - room, high + room];
}

export const fraction = ([low, high], value) => (value - low) / (high - low);
export const widened = ([low, high], share) => [low - share * (high - low), high + share * (high - low)];

/** At most about `most` round values. */
export function ticks([low, high], most) {
  const rough = (high - low) / Math.max(2, most);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}
