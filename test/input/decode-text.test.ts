import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../dist/input/decode-text.js";

const encoders = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
};

test.each(Object.entries(encoders))("%s reads back with no mark, one or two", (_, encode) => {
  const texts = fc
    .string({ unit: "grapheme", maxLength: 8 })
    .map((name) => `time;${name};truth\r\n0,5;−97,25;free\r\n1,0;-96,50;busy\r\n`);
  fc.assert(
    fc.property(texts, fc.nat(2), (text, marks) => {
      expect(decodeText(encode("\uFEFF".repeat(marks) + text))).toBe(text);
    }),
    { seed: 1 },
  );
});

test("bytes that are not UTF-8 read as Windows-1252, not Latin-1", () => {
  expect(decodeText(Uint8Array.of(0x80, 0x96, 0x93, 0xb5, 0xe9))).toBe("€–“µé");
});

test("zero bytes that pad a log do not make it UTF-16", () => {
  const text = `a,b\n1,2\n${"\0".repeat(501)}`;
  expect(decodeText(Buffer.from(text))).toBe(text);
});

test("a character that straddles two pieces of a large file stays whole", () => {
  const text = `${"a".repeat(2 ** 23 - 1)}📡b`;
  expect(decodeText(Buffer.from(text, "utf16le")).slice(-4)).toBe("a📡b");
});

test("an empty file is empty text, and UTF-32 is refused by name", () => {
  expect(decodeText(new Uint8Array())).toBe("");
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0))).toThrow(/UTF-32/);
});
