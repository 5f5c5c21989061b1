import type { SessionEvent } from "cursesd";
import type { Area, Menu, Outcome, Widget } from "cursesd/widgets";

/** A menu in a box, in the middle of its area. */
export class MenuPanel implements Widget {
  constructor(
    private readonly title: string,
    private readonly menu: Menu,
  ) {}

  draw(area: Area): void {
    const margin = area.rows >= this.menu.rows + 4 ? 1 : 0;
    const inside = area.center(this.menu.rows + 2 + 2 * margin, 62).box(this.title);
    this.menu.draw(inside.inset(margin, 1));
  }

  handle(event: SessionEvent): Outcome {
    return this.menu.handle(event);
  }
}
