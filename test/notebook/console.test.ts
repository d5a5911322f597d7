import { afterEach, expect, test, vi } from "vitest";
import { InputError, lineChart, progressBar, show } from "../../dist/index.js";

afterEach(() => vi.restoreAllMocks());

async function printed(content) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await show(content);
  return log.mock.lastCall[0];
}

test("outside a notebook, show prints plain text", async () => {
  const rows = [{ sensors: 100, error: 2.8e-7 }];
  expect(await printed(rows)).toMatch(/sensors +error\n.*\n +100 +2.8e-7/);
  expect(await printed("**Done**")).toBe("**Done**");
  expect(await printed(lineChart(rows, { x: "sensors", y: "error" }))).toMatch(/chart.*exportFigure/i);
  expect(await printed([])).toBe("No rows");
});

test("a long table shows its ends and says how long it is", async () => {
  const text = await printed(Array.from({ length: 1000 }, (_, slot) => ({ slot })));
  expect(text).toMatch(/ 29\n +970\n/);
  expect(text).toMatch(/999\n.* of 1000 rows$/);
});

test.each([[undefined], [3], [{ sensors: 3 }], [[1, 2]], [Promise.resolve([])]])(
  "show refuses %j",
  async (content) => {
    await expect(show(content)).rejects.toThrow(InputError);
  },
);

test("a bar is silent in a pipe, and on a terminal redraws seldom and ends its line", () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  vi.spyOn(performance, "now").mockReturnValue(0);
  const wasTerminal = process.stderr.isTTY;
  for (const isTTY of [false, true]) {
    process.stderr.isTTY = isTTY;
    const advance = progressBar("Work");
    for (let step = 500; step <= 1000; step++) advance(step / 1000);
  }
  process.stderr.isTTY = wasTerminal;
  expect(write.mock.calls.flat()).toEqual([
    `\rWork ${"█".repeat(10)}${"░".repeat(10)}  50%`,
    `\rWork ${"█".repeat(20)} 100%\n`,
  ]);
  expect(() => progressBar("Work")(Number.NaN)).toThrow("fraction must be a number from 0 to 1 (got NaN)");
});
