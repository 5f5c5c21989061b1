import { expect, test } from "vitest";
import { parseTarget } from "../../client/address.js";

test.each([
  ["ws://host:8080", "ws://host:8080/ws"],
  ["ws://host:8080/ws", "ws://host:8080/ws"],
  ["WSS://Host/bbs/", "wss://host/bbs/ws"],
  ["ws://host/attach?id=7", "ws://host/attach?id=7"],
  ["http://[::1]:8080/", "ws://[::1]:8080/ws"],
  ["https://host/bbs", "wss://host/bbs/ws"],
  ["https://host/bbs/index.html", "wss://host/bbs/ws"],
  [" https://sysop@host/ws#share=AB ", "wss://host/ws"],
])("%s leads to %s", (address, url) => {
  expect(parseTarget(address).url).toBe(url);
});

test("codes are read from after the #", () => {
  expect(parseTarget("https://host/#share=AB-CD")).toMatchObject({ share: "AB-CD", resume: undefined });
  expect(parseTarget("https://host/#resume=AB%20CD")).toMatchObject({ share: undefined, resume: "AB CD" });
});

test("another scheme is refused by name", () => {
  expect(() => parseTarget("ssh://host")).toThrow(/ws:\/\/.*not ssh:/);
});
