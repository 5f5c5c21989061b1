// The welcome picture: the lobby's name over a city at night, drawn to any size.
import { A_BOLD, A_DIM, A_REVERSE, COLOR_BLUE, COLOR_MAGENTA, COLOR_RED, COLOR_YELLOW } from "cursesd";
import { type Area, type Style, shorten } from "cursesd/widgets";
import { largeLetters } from "./letters.js";

interface Colors {
  /** From the top of the letters to the bottom. */
  sunset: number[];
  haze: number;
  walls: number[];
  lamps: number[];
}

const RICH: Colors = { sunset: [220, 214, 208, 203, 198], haze: 54, walls: [24, 25, 60], lamps: [222, 215, 117] };
const PLAIN: Colors = {
  sunset: [COLOR_YELLOW + 8, COLOR_YELLOW + 8, COLOR_RED + 8, COLOR_RED + 8, COLOR_MAGENTA + 8],
  haze: COLOR_MAGENTA,
  walls: [COLOR_BLUE],
  lamps: [COLOR_YELLOW],
};
const STAR: Style = { attrs: A_DIM };

/** A number from 0 to `below` that looks random, but is the same for the same seed on every screen. */
function scatter(seed: number, below: number): number {
  const mixed = Math.imul(seed + 77, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 12) % below;
}

function drawStars(sky: Area): void {
  for (let x = 1; x < sky.cols && sky.rows > 0; x += 2 + scatter(x, 4)) {
    sky.write(scatter(x + 500, sky.rows), x, scatter(x + 900, 6) === 0 ? "+" : "·", STAR);
  }
}

function drawCity(city: Area, { haze, walls, lamps }: Colors): void {
  for (let y = 1; y < city.rows; y++) city.write(y, 0, (y < city.rows - 1 ? "░" : "▒").repeat(city.cols), { fg: haze });
  for (let x = 0, house = 0; x < city.cols; house++) {
    const width = 3 + 2 * scatter(house, 3);
    const top = scatter(house + 100, city.rows - 1);
    const fg = walls[house % walls.length];
    // Reversed blanks make a wall on any terminal, whatever its colours and characters.
    city.part(top + 1, x, city.rows, width).fill({ fg, attrs: A_REVERSE });
    city.write(top, x, "▄".repeat(width), { fg });
    for (let y = top + 1; y < city.rows; y++) {
      for (let window = x + 1; window < x + width; window += 2) {
        const bg = lamps[scatter(y * 1000 + window, lamps.length + 2)];
        if (bg !== undefined) city.write(y, window, "■", { fg, bg, attrs: A_REVERSE });
      }
    }
    x += width + scatter(house + 200, 3);
  }
}

export class Banner {
  /** The title in large letters, the largest first. */
  private readonly logos: string[][];

  constructor(private readonly title: string) {
    this.logos = [largeLetters(title, 2), largeLetters(title, 1)].filter((logo) => logo !== undefined);
  }

  draw(area: Area): void {
    const { screen } = area;
    const colors = screen.COLORS >= 256 ? RICH : PLAIN;
    const logo = this.logos.find((rows) => rows.length <= area.rows && rows[0].length <= area.cols - 2);
    const lines = logo ?? [shorten(this.title, area.cols - 4)];
    const spare = area.rows - lines.length;
    const [sky, city] = area.splitRows(spare >= 5 ? -Math.min(6, Math.max(4, spare - 3)) : area.rows);
    if (spare > 0) drawStars(sky);
    drawCity(city, colors);
    const sign = sky.part(Math.ceil((sky.rows - lines.length) / 2), 0);
    for (const [y, line] of lines.entries()) {
      const fg = colors.sunset[Math.floor(((y + 0.5) * colors.sunset.length) / lines.length)];
      sign.writeCentered(y, ` ${line} `, { fg, attrs: logo ? 0 : A_BOLD });
    }
  }
}
