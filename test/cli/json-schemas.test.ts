// The schemas in data/schema/ are made here from the zod ones: `npx vitest run json-schemas --update`.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { z } from "zod";
import { readJsonFile } from "../../dist/cli/json-file.js";
import { planSweep } from "../../dist/experiments/sweep-plan.js";
import { storedScenarioSchema } from "../../dist/model/scenario-schema.js";
import { repository } from "../support/cli.js";

/** Each key of an object schema, inner ones by their dotted names, as a list of values to vary it over. */
function variedKeys(object, prefix = "") {
  return Object.entries(object.shape).flatMap(([name, given]) => {
    const value = given instanceof z.ZodOptional ? given.unwrap() : given;
    const list = z.array(value.nullable()).min(1);
    const entry = [prefix + name, value.description ? list.describe(value.description) : list];
    return [entry, ...(value.shape ? variedKeys(value, `${prefix}${name}.`) : [])];
  });
}

const $schema = z.string().optional();
const schemas = {
  scenario: storedScenarioSchema.extend({ $schema }),
  experiment: z
    .strictObject({
      $schema,
      base: storedScenarioSchema.describe("What all points share"),
      cases: z
        .array(storedScenarioSchema.extend({ label: z.string().min(1).optional() }))
        .min(1)
        .describe("Sets of keys that go together, each crossed with vary"),
      vary: z
        .strictObject(Object.fromEntries(variedKeys(storedScenarioSchema)))
        .partial()
        .describe("The values of each key. The first varies slowest, and null leaves a key out"),
      skipImpossible: z.boolean().describe("Whether to leave out points whose keys do not go together"),
    })
    .partial(),
};

test.each(Object.entries(schemas))("the published %s schema is current", async (name, schema) => {
  const generated = z.toJSONSchema(schema, { target: "draft-7", io: "input" });
  // VS Code reads the last two, and then accepts what the command line does.
  const published = { title: `ordered-sensing ${name}`, allowComments: true, allowTrailingCommas: true };
  const path = join(repository, `data/schema/${name}.schema.json`);
  await expect(`${JSON.stringify({ ...published, ...generated }, null, 2)}\n`).toMatchFileSnapshot(path);
});

const examples = join(repository, "data/examples");
const publishedSchema = (path) => z.fromJSONSchema(JSON.parse(readFileSync(path, "utf8")));

test.each(readdirSync(examples).filter((name) => name.endsWith(".json")))(
  "%s satisfies both the schema that it names and the library",
  async (name) => {
    const content = JSON.parse(readFileSync(join(examples, name), "utf8"));
    const schema = publishedSchema(join(examples, content.$schema));
    expect(schema.safeParse(content).error).toBeUndefined();
    expect(schema.safeParse({ ...content, sensor: 3 }).success).toBe(false);
    const file = await readJsonFile(join(examples, name));
    expect(planSweep(content.$schema.includes("experiment") ? file : { base: file }, {})).not.toEqual([]);
  },
);
