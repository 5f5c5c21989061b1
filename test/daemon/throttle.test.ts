import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { LoginThrottle } from "../../server/daemon/users/throttle.js";

const SYSOP = { name: "sysop", admin: false };
let throttle;
let checks;

beforeEach(() => {
  vi.useFakeTimers();
  throttle = new LoginThrottle();
  checks = 0;
});
afterEach(() => vi.useRealTimers());

function attempt(remoteAddress, password, user = "sysop") {
  return throttle.attempt({ user, remoteAddress, password }, async () => {
    checks++;
    return password === "right" ? SYSOP : undefined;
  });
}

async function settled(promise) {
  await vi.runAllTimersAsync();
  return promise;
}

async function guess(count, addressOf) {
  for (let index = 0; index < count; index++) await settled(attempt(addressOf(index), "wrong"));
}

test("a right password is not held back, and wrong ones wait ever longer", async () => {
  expect(await attempt("192.0.2.1", "right")).toBe(SYSOP);
  const waits = [];
  for (let round = 0; round < 5; round++) {
    const start = Date.now();
    await settled(attempt("192.0.2.1", "wrong"));
    waits.push(Date.now() - start);
  }
  expect(waits).toEqual([250, 500, 1000, 2000, 2000]);
});

test("ten failures lock that address out for a while, and no other", async () => {
  await guess(12, () => "192.0.2.1");
  expect(checks).toBe(10);
  expect(await settled(attempt("::ffff:192.0.2.1", "right"))).toBeUndefined();
  expect(await attempt("192.0.2.2", "right")).toBe(SYSOP);
  vi.advanceTimersByTime(60_000);
  expect(await attempt("192.0.2.1", "right")).toBe(SYSOP);
  await guess(3, () => "192.0.2.1");
  expect(checks).toBe(13);
});

test("guesses made at once gain nothing, while a crowd with the right password gets in", async () => {
  await settled(Promise.all(Array.from({ length: 200 }, (_, index) => attempt("192.0.2.1", "wrong", `user${index}`))));
  expect(checks).toBeLessThanOrEqual(10);
  const crowd = await Promise.all(Array.from({ length: 200 }, () => attempt("192.0.2.2", "right")));
  expect(new Set(crowd)).toEqual(new Set([SYSOP]));
});

test("an IPv6 /64 counts as one address", async () => {
  await guess(12, (index) => `2001:db8::${index}:0:0:1`);
  expect(checks).toBe(10);
  expect(await attempt("2001:db8:0:1::1", "right")).toBe(SYSOP);
});

test("loopback is slowed, but never locked out", async () => {
  const start = Date.now();
  await guess(30, () => "127.0.0.1");
  expect(Date.now() - start).toBeGreaterThan(25_000);
  expect(await attempt("127.0.0.1", "right")).toBe(SYSOP);
});

test("keys that are offered in vain are no failures", async () => {
  const offer = { user: "sysop", remoteAddress: "192.0.2.1", publicKey: Buffer.alloc(1) };
  for (let count = 0; count < 50; count++) await throttle.attempt(offer, async () => undefined);
  expect(await attempt("192.0.2.1", "right")).toBe(SYSOP);
});

test("a check that throws or hangs does not block its address", async () => {
  const credentials = { user: "sysop", remoteAddress: "192.0.2.1", password: "" };
  await expect(throttle.attempt(credentials, () => Promise.reject(new Error("down")))).rejects.toThrow("down");
  throttle.attempt(credentials, () => new Promise(() => {}));
  expect(await settled(attempt("192.0.2.1", "right"))).toBe(SYSOP);
});

test("closing refuses those who wait, and leaves no timer", async () => {
  const waiting = [attempt("192.0.2.1", "wrong"), attempt("192.0.2.1", "right")];
  await vi.advanceTimersByTimeAsync(1);
  throttle.close();
  expect(await Promise.all(waiting)).toEqual([undefined, undefined]);
  expect(vi.getTimerCount()).toBe(0);
});
