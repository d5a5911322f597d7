import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readJsonFile } from "../../dist/cli/json-file.js";
import { temporaryFolder } from "../support/folders.js";

const read = (content) => readJsonFile(join(temporaryFolder({ "file.json": content }), "file.json"));

const annotated = `// γ is in dB
{
  "$schema": "../schema/scenario.schema.json",
  "snrDb": [-3, 1e0,], /* two sensors */
  "slot": { "report": 0.05, },
}
`;

test.each([
  ["comments and trailing commas", annotated],
  ["a byte-order mark", `\uFEFF${annotated}`],
  ["CRLF", annotated.replaceAll("\n", "\r\n")],
  ["CR alone", annotated.replaceAll("\n", "\r")],
  ["UTF-16LE", Buffer.from(`\uFEFF${annotated}`, "utf16le")],
  ["UTF-16BE and no mark", Buffer.from(annotated, "utf16le").swap16()],
  ["a comment in Windows-1252", Buffer.from(annotated.replace("γ", "é"), "latin1")],
])("a file with %s reads like a clean one", async (_, content) => {
  expect(await read(content)).toEqual({ snrDb: [-3, 1], slot: { report: 0.05 } });
});

test("plain JSON reads as JSON.parse reads it", async () => {
  const texts = fc
    .jsonValue({ maxDepth: 3 })
    .map((value) => JSON.stringify({ value }))
    .filter((text) => !text.includes("__proto__"));
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      expect(await read(text)).toEqual(JSON.parse(text));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test.each([
  ['{\r\n"sensors": 5\r\n"samples": 3}', /line 3, column 1: expected a comma \(got "samples"\)$/],
  ['{\n"snr": 2,\n\n"snr": 3}', /line 4, column 1: the key "snr" is already on line 2$/],
  ["{\n sensors: 5}", /line 2, column 2: .*double quotes \(got sensors\)/],
  ['{"snrDb": −3}', /line 1.*got <U\+2212>3/],
  ['{"priorFree": 0,5}', /line 1.*expected a key/],
  ['{"sensors": 5\n', /line 2.*closing \} \(got the end of the file\)/],
  ["{}\n{}", /line 2.*expected the end/],
  ['{"__proto__": {"sensors": 5}}', /unknown key "__proto__"/],
  ["[1]", /must be an object/],
  [" \n", /is empty/],
])("the fault in %j is named", async (content, message) => {
  await expect(read(content)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("the same key may appear in different objects", async () => {
  expect(await read('{"a": {"snr": 1}, "b": [{"snr": 2}], "snr": 3}')).toHaveProperty("snr", 3);
});

test("files that are too large, too deep, missing or folders are refused", async () => {
  await expect(read(`{}${" ".repeat(5e6)}`)).rejects.toThrow(/at most 5 MB/);
  await expect(read("[".repeat(1e6))).rejects.toThrow(/nest over 20 deep/);
  await expect(readJsonFile(temporaryFolder())).rejects.toThrow(/it is a folder/);
  await expect(readJsonFile(join(temporaryFolder(), "a.json"))).rejects.toThrow(/a\.json.*no such file/);
});
