import { expect, onTestFinished, test, vi } from "vitest";
import { commandProgress } from "../../dist/cli/progress.js";

/** What steady work of this length writes, on a clock of our own. */
function writtenDuring(seconds: number, isTTY: boolean): string[] {
  const was = process.stderr.isTTY;
  process.stderr.isTTY = isTTY;
  onTestFinished(() => {
    process.stderr.isTTY = was;
  });
  const written = [];
  vi.spyOn(console, "error").mockImplementation((line) => written.push(line));
  vi.spyOn(process.stderr, "write").mockImplementation((text) => written.push(text));
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now * 1000);
  const report = commandProgress("Sweeping");
  for (; now <= seconds; now++) report(now / seconds);
  clock.mockRestore();
  return written;
}

test("a log hears nothing of short work, and of long work a line now and then", () => {
  expect(writtenDuring(25, false)).toEqual([]);
  expect(writtenDuring(100, false)).toEqual([
    "Sweeping: 30%, about 70 s left",
    "Sweeping: 60%, about 40 s left",
  ]);
  expect(writtenDuring(8 * 3600, false).length).toSatisfy((lines) => lines > 40 && lines < 56);
});

test("a terminal has a bar with the time remaining", () => {
  expect(writtenDuring(10, true)).toContainEqual(
    expect.stringMatching(/^\rSweeping █+░+ +50%, about 5 s left/),
  );
});
