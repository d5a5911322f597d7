import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { linkedProject } from "../support/folders.js";

const PROGRAM = `
import { compare, design, drawSlots, evaluate } from "ordered-sensing";
const widened = { scheme: "dp", actual: { attack: { sensors: [0], kind: "flip" } } };
const centre = await design(widened);
const states = ["free", "busy"];
drawSlots(centre.scenario, { truth: states });
drawSlots({ ...widened, sensors: 3 }, { truth: "busy" });
const { metrics } = await compare(centre, { scheme: "or" }, { sampling: "literal" });
metrics.errorProbability.low;
design({ scheme: "dpp" }); // mistake
design({ sensor: 3 }); // mistake
drawSlots({ actual: { attack: { sensors: [0], kind: "flop" } } }); // mistake
drawSlots({}, { truth: "bussy" }); // mistake
compare({}, { scheme: "orr" }); // mistake
metrics.eroorProbability; // mistake
centre.run([1], { priorfree: 0.5 }); // mistake
centre.run([1]).decision === "continue"; // mistake
(await evaluate({}, { perSensor: true })).perSensor?.[0].reportProbabilty; // mistake
`;

test("mistakes in calls of design, drawSlots and compare do not compile, and nothing else is refused", () => {
  const path = join(linkedProject({ "try.mts": PROGRAM }), "try.mts");
  const options = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  };
  const lines = PROGRAM.split("\n");
  const refused = ts
    .getPreEmitDiagnostics(ts.createProgram([path], options))
    .map(({ file, start }) => lines[file.getLineAndCharacterOfPosition(start).line]);
  expect(refused).toEqual(lines.filter((line) => line.endsWith("// mistake")));
});
