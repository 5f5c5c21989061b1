import type { Bus } from "cursesd";

/**
 * Takes something that only one session may hold, on whatever node: the holder is the earliest member of its topic.
 * Returns the way to give it up, or undefined if another has it. The end of the session gives it up too.
 */
export async function claim(bus: Bus, sessionId: string, topic: string): Promise<(() => void) | undefined> {
  const leave = bus.enter(topic);
  const [holder] = await bus.members(topic).catch(() => []);
  // Where the bus can't tell, a cut-off node goes on serving its own callers.
  if (!holder || holder.session === sessionId) return leave;
  leave();
  return undefined;
}
