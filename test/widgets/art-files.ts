/** A SAUCE record, after the end-of-file mark and any comments. */
export function sauce({ title = "", author = "", cols = 80, flags = 0, comments = [], font = "", dataType = 1 } = {}) {
  const record = Buffer.alloc(128);
  record.write(`SAUCE00${title.padEnd(35)}${author.padEnd(20)}${"".padEnd(20)}19960412`, "latin1");
  record.set([dataType, 1, cols & 255, cols >> 8], 94);
  record.set([comments.length, flags], 104);
  record.write(font, 106);
  const block = comments.length > 0 ? `COMNT${comments.map((line) => line.padEnd(64)).join("")}` : "";
  return `\x1a${block}${record.toString("latin1")}`;
}

/** A file from a string that has a byte for each character. */
export const bytes = (text) => Buffer.from(text, "latin1");
