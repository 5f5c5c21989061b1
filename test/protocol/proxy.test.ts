import { parseProxyHeader } from "cursesd/protocol";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytes, cutInput, hex, SEEDED } from "./support.js";

const SIGNATURE = "\r\n\r\n\0\r\nQUIT\n";
const binary = (rest) => Buffer.concat([bytes(SIGNATURE), hex(rest)]);

test.for([
  [bytes("PROXY TCP4 192.0.2.7 192.0.2.1 5000 23\r\n"), "192.0.2.7"],
  [bytes("PROXY TCP6 2001:db8::7 ::1 5000 23\r\n"), "2001:db8::7"],
  [bytes("PROXY UNKNOWN\r\n"), undefined],
  [binary("21 11 000c c0000207 c0000201 1388 0017"), "192.0.2.7"],
  [binary("21 11 0010 c0000207 c0000201 1388 0017 04 0001 00"), "192.0.2.7"],
  [binary(`21 21 0024 20010db8${"00".repeat(11)}07 ${"00".repeat(20)}`), "2001:db8:0:0:0:0:0:7"],
  [binary("20 00 0000"), undefined],
])("header %# is read once it is whole, and no further", ([header, address]) => {
  for (let length = 0; length < header.length; length++) {
    expect(parseProxyHeader(header.subarray(0, length))).toBeUndefined();
  }
  expect(parseProxyHeader(Buffer.concat([header, bytes("hello\r\n")]))).toEqual({ length: header.length, address });
});

test.for([
  [bytes("GET / HTTP/1.1"), /expects a PROXY header/],
  [bytes("PROXY TCP4 example.org 192.0.2.1 1 2\r\n"), /malformed/],
  [bytes(`PROXY ${"x".repeat(200)}`), /malformed/],
  [binary("31 11 0000"), /version/],
  [binary("21 11 0004 c0000207"), /too short/],
])("bad header %# names its fault", ([header, error]) => {
  expect(parseProxyHeader(header).error).toMatch(error);
});

test("more bytes never change a verdict", () => {
  const input = cutInput(["PROXY ", "PROXY UNKNOWN", "\r\n", SIGNATURE, `${SIGNATURE}\x21\x11\0`, "\x0c", "\0"]);
  fc.assert(
    fc.property(input, ({ whole, parts }) => {
      const verdicts = parts.map((_, index) => parseProxyHeader(Buffer.concat(parts.slice(0, index + 1))));
      expect(verdicts.find(Boolean)).toEqual(parseProxyHeader(whole));
    }),
    SEEDED,
  );
});
