// A colour is -1 for the terminal's default, 0 to 255 for its palette, or RGB_FLAG with 24 bits.

export const DEFAULT_COLOR = -1;
export const RGB_FLAG = 1 << 24;

function channel(value: number): number {
  return Math.min(255, Math.max(0, Math.round(value))) | 0;
}

/** A colour from red, green and blue, each 0 to 255. Each terminal shows the nearest that it has. */
export function rgb(red: number, green: number, blue: number): number {
  return RGB_FLAG | (channel(red) << 16) | (channel(green) << 8) | channel(blue);
}

export function isColor(color: number): boolean {
  if (!Number.isInteger(color)) return false;
  return (color >= DEFAULT_COLOR && color < 256) || (color >= RGB_FLAG && color < 2 * RGB_FLAG);
}
