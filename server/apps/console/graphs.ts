import { A_BOLD, COLOR_CYAN, COLOR_GREEN, COLOR_MAGENTA, COLOR_YELLOW, type LoadSample } from "cursesd";
import { type Area, Sparkline, span } from "cursesd/widgets";
import { byteSize } from "../format.js";

interface Measure {
  title: string;
  color: number;
  /** The least value at full height, so that noise looks like noise. */
  scale: number;
  value(sample: LoadSample): number;
  format(value: number): string;
}

const MEASURES: readonly Measure[] = [
  { title: "CPU", color: COLOR_GREEN, scale: 0.1, value: (s) => s.cpu, format: (v) => `${Math.round(v * 100)}%` },
  { title: "Memory", color: COLOR_MAGENTA, scale: 256 << 20, value: (s) => s.residentBytes, format: byteSize },
  {
    title: "Delay",
    color: COLOR_YELLOW,
    scale: 20,
    value: (s) => s.eventLoopDelay,
    format: (v) => `${Math.round(v)}ms`,
  },
  {
    title: "Out",
    color: COLOR_CYAN,
    scale: 4096,
    value: (s) => s.bytesOutPerSecond,
    format: (v) => `${byteSize(v)}/s`,
  },
];
const LEAST_WIDTH = 18;

/** The daemon's load over time, side by side. In a single row, only the latest figures. */
export class LoadGraphs {
  latest: LoadSample | undefined;
  private readonly lines = MEASURES.map(({ scale, color }) => new Sparkline({ scale, style: { fg: color } }));

  add(sample: LoadSample): void {
    this.latest = sample;
    for (const [index, line] of this.lines.entries()) line.add(MEASURES[index].value(sample));
  }

  draw(area: Area): void {
    const { latest } = this;
    if (!latest) return;
    const count = Math.min(MEASURES.length, Math.floor(area.cols / LEAST_WIDTH));
    let x = 0;
    for (const [index, { title, color, value, format }] of MEASURES.entries()) {
      const figure = format(value(latest));
      const style = { fg: color, attrs: A_BOLD };
      if (area.rows < 3 || count < 3) {
        if (x + title.length + figure.length + 2 <= area.cols)
          x = area.write(0, x, [` ${title} `, span(figure, style), " "]);
      } else if (index < count) {
        const end = Math.round((area.cols * (index + 1)) / count);
        const panel = area.part(0, x, area.rows, end - x);
        this.lines[index].draw(panel.box(title));
        panel.inset(0, 2).writeRight(0, ` ${figure} `, style);
        x = end;
      }
    }
  }
}
