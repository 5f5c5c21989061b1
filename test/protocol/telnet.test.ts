import { TelnetCodec } from "cursesd/protocol";
import fc from "fast-check";
import { expect, test } from "vitest";
import { byteByByte, bytes, cutInput, hex, SEEDED } from "./support.js";

const ASK_TYPE = "fffa1801fff0";
const typeIs = (name) => bytes(`\xff\xfa\x18\0${name}\xff\xf0`);

function run(parts) {
  const seen = { data: "", replies: "", sizes: [], terminal: undefined, faults: [] };
  const codec = new TelnetCodec({
    data: (data) => (seen.data += Buffer.from(data).toString("hex")),
    reply: (reply) => (seen.replies += Buffer.from(reply).toString("hex")),
    size: (rows, cols) => seen.sizes.push(`${cols}x${rows}`),
    terminal: (terminal) => (seen.terminal = terminal),
    fault: (message) => seen.faults.push(message),
  });
  for (const part of parts) codec.write(part);
  return { seen, codec };
}

function read(input) {
  const { seen } = run([input]);
  expect(run(byteByByte(input)).seen).toEqual(seen);
  return seen;
}

test.for([
  ["CR NUL", "6c 73 0d 00", "6c730d"],
  ["CR LF", "0d 0a 0d 0a 0a", "0d0d0a"],
  ["binary mode", "ff fb 00 0d 00 0d 0a", "0d000d0a"],
  ["a doubled IAC", "61 ff ff 62", "61ff62"],
  ["interrupt, break and erase", "ff f4 ff f3 ff f7", "03037f"],
  ["no-operation, data mark and go-ahead", "61 ff f1 ff f2 ff f9 62", "6162"],
  ["a subnegotiation that a command breaks off", "ff fa 27 00 ff f1 61", "61"],
])("data: %s", ([, input, data]) => {
  expect(read(hex(input)).data).toBe(data);
});

test.for([
  ["00 50 00 18", "80x24"],
  ["00 ff ff 00 1e", "255x30"],
  ["00 ff 00 1e", "255x30"],
  ["00 50 00 ff", "80x255"],
  ["00 f0 00 f0", "240x240"],
  ["ff ff ff ff ff ff ff ff", "65535x65535"],
  ["00 50", undefined],
  ["00 50 00 18 00", undefined],
])("a window size of %s is %s", ([payload, size]) => {
  expect(read(hex(`ff fa 1f ${payload} ff f0 61`))).toMatchObject({ sizes: size ? [size] : [], data: "61" });
});

test.for([
  ["an unknown option is declined once", "ff fb 27 ff fc 27 ff fd 22 ff fe 22", "fffe27fffc22"],
  ["agreement to our requests gets no answer", "ff fd 01 ff fd 01 ff fb 1f ff fb 1f", ""],
  ["refusal of our requests gets no answer", "ff fe 01 ff fe 01 ff fc 18", ""],
  ["a change of mind is confirmed once", "ff fd 01 ff fe 01 ff fe 01 ff fd 01", "fffc01fffb01"],
  ["the client may not echo", "ff fb 01", "fffe01"],
  ["the type is asked for once", "ff fb 18 ff fb 18", ASK_TYPE],
  ["are-you-there rings the bell", "ff f6", "07"],
])("%s", ([, input, replies]) => {
  expect(read(hex(input)).replies).toBe(replies);
});

/** Plays a client that answers each question with `answer(index)`. */
function askTypes(answer) {
  const { seen, codec } = run([hex("ff fb 18 ff fc 1f")]);
  const said = [];
  while (seen.replies.length > said.length * ASK_TYPE.length) {
    expect(codec.negotiated).toBe(false);
    said.push(answer(said.length));
    codec.write(typeIs(said.at(-1)));
  }
  expect(codec.negotiated).toBe(true);
  return { ...seen.terminal, said };
}

test.for([
  [["XTERM-256COLOR"], "xterm-256color"],
  [["VT100", "XTERM", "DUMB"], "xterm"],
  [["NO-SUCH-THING", "VT220"], "vt220"],
  [["XTERM-GHOSTTY", "VT100"], "xterm-ghostty"],
  [["UNKNOWN"], undefined],
])("of the types %j, %s is chosen", ([names, term]) => {
  const result = askTypes((index) => names[Math.min(index, names.length - 1)]);
  expect(result.term).toBe(term);
  expect(result.said.length).toBeLessThanOrEqual(names.length + 2);
});

test("a client that changes emulation as it lists is left on the chosen one", () => {
  const { term, said } = askTypes((index) => ["ANSI", "VT100", "VT52", "VTNT", "VTNT"][index % 5]);
  expect([term, said.at(-1)]).toEqual(["ansi", "ANSI"]);
});

test("an endless list is cut short", () => {
  expect(askTypes((index) => `NAME${index}`).said.length).toBe(8);
});

test("MTTS bits give the charset and the colours", () => {
  const result = askTypes((index) => ["MUDLET", "VT100", "MTTS 271"][index]);
  expect(result).toMatchObject({ term: "xterm-256color", utf8: true, trueColor: true });
});

test("output doubles 0xff, and pads a bare CR only outside binary mode", () => {
  const encode = (codec) => Buffer.from(codec.encode(hex("ff 0d 0a 0d 61 0d"))).toString("hex");
  expect(encode(run([]).codec)).toBe("ffff0d0a0d00610d00");
  expect(encode(run([hex("ff fd 00")]).codec)).toBe("ffff0d0a0d610d");
});

test("an endless subnegotiation is one fault", () => {
  const { faults, data } = read(Buffer.concat([hex("ff fa 18"), Buffer.alloc(20_000, 65)]));
  expect({ faults, data }).toEqual({ faults: [expect.stringContaining("8192 bytes")], data: "" });
});

test("any input reads the same wherever it is split", () => {
  const fragments = ["\xff\xfb", "\xff\xfc", "\xff\xfd", "\xff\xfe", "\xff\xfa\x1f", "\xff\xfa\x18\0", "\xff\xf0"];
  const input = cutInput([...fragments, ..."\xff\xf0\0\x01\x18\x1f\r\na", "\xff\xfb\0", "vt100"]);
  fc.assert(
    fc.property(input, ({ whole, parts }) => void expect(run(parts).seen).toEqual(run([whole]).seen)),
    SEEDED,
  );
});
