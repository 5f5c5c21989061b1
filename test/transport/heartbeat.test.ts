import { expect, onTestFinished, test, vi } from "vitest";
import { heartbeatOf } from "../../server/transport/heartbeat.js";

test("a crowd that came at one moment is visited a few at a time, and each within half a period of its turn", () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  onTestFinished(() => void vi.useRealTimers());
  const heartbeat = heartbeatOf({ settings: { keepalive: 20 } });
  const moments = [];
  for (let count = 0; count < 10_000; count++) heartbeat.add({ beat: () => moments.push(performance.now()) });
  vi.advanceTimersByTime(30_000);
  expect(moments).toHaveLength(10_000);
  expect(new Set(moments).size).toBeGreaterThan(1000);
});

test("a crowd is still visited in time when each turn of the event loop is long", () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
  const heartbeat = heartbeatOf({ settings: { keepalive: 20 } });
  const visited = new Set();
  for (let count = 0; count < 20_000; count++) heartbeat.add({ beat: () => visited.add(count) });
  for (now = 20_000; now < 40_000; now += 20) vi.advanceTimersToNextTimer();
  expect(visited.size).toBe(20_000);
});
