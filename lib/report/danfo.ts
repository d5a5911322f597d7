// Loads danfo.js, without the libraries that it seldom uses, and mends two of its faults.
import { createRequire, Module } from "node:module";

/** The danfo.js module. */
export type Danfo = typeof import("danfojs-node");

/** What danfo's `groupby` returns. */
interface Groups {
  data: unknown[][];
  colIndex: number[];
  colDict: Record<string, object>;
  keyToValue: Record<string, unknown[]>;
  group(): Groups;
  getGroup(values: unknown[]): unknown;
}

/** These are nine tenths of the time that danfo takes to load. */
const SELDOM_USED = ["@tensorflow/tfjs", "mathjs", "xlsx", "request", "node-fetch", "table"];

let danfo: Danfo | undefined;

/** Danfo, which is loaded at the first call. */
export function loadDanfo(): Danfo {
  if (danfo) return danfo;
  const require = createRequire(createRequire(import.meta.url).resolve("danfojs-node"));
  const paths = SELDOM_USED.map((name) => require.resolve(name)).filter((path) => !require.cache[path]);
  for (const path of paths) {
    require.cache[path] = Object.assign(new Module(path), {
      loaded: true,
      exports: onFirstUse(() => require(path)),
    });
  }
  try {
    danfo = require("danfojs-node") as Danfo;
  } finally {
    for (const path of paths) delete require.cache[path];
  }
  keepTinyNumbers(danfo);
  keepGroupsApart(Object.getPrototypeOf(new danfo.DataFrame([[0]], { columns: ["key"] }).groupby(["key"])));
  return danfo;
}

/** Stands for a CommonJS module, and loads it when one of its members is needed. */
function onFirstUse(load: () => (...inputs: unknown[]) => unknown): unknown {
  return new Proxy(() => undefined, {
    get: (_, member) => (member === "__esModule" ? undefined : Reflect.get(load(), member)),
    apply: (_, __, inputs) => load()(...inputs),
  });
}

/**
 * Danfo takes a number with no decimal point, such as 1e-7, for an integer, and a later cast makes it 0.
 * It guesses again for every frame that it derives, so the guess itself is mended.
 */
function keepTinyNumbers({ Utils: { prototype: utils } }: Danfo): void {
  const guess = utils.inferDtype;
  utils.inferDtype = function (values) {
    const flat = this.is1DArray(values);
    return guess.call(this, values).map((type: string, column: number) => {
      const beyondInt32 = (entry: unknown): boolean => {
        const value = flat ? entry : (entry as unknown[])[column];
        return typeof value === "number" && value !== (value | 0);
      };
      return type === "int32" && (values as unknown[]).some(beyondInt32) ? "float32" : type;
    });
  };
}

/** Danfo names a group by joining its values with "-", which merges ("dp", "optimal-x") with ("dp-optimal", "x"). */
function keepGroupsApart(groups: Groups): void {
  const { group, getGroup } = groups;
  const identity = (values: unknown[]): string =>
    JSON.stringify(values.map((value) => [typeof value, String(value)]));
  groups.group = function () {
    const names = new Map<string, string>();
    const keyToValue: Groups["keyToValue"] = {};
    const named = this.data.map((row) => {
      const values = this.colIndex.map((column) => row[column]);
      let name = names.get(identity(values));
      if (name === undefined) {
        for (name = values.join("-"); name in keyToValue; ) name += "-";
        names.set(identity(values), name);
        keyToValue[name] = values;
      }
      return [...row, name];
    });
    const { colDict } = group.call({ ...this, data: named, colIndex: [this.data[0]?.length] });
    return Object.assign(this, { colDict, keyToValue });
  };
  groups.getGroup = function (values) {
    const found = Object.entries(this.keyToValue).find(([, own]) => identity(own) === identity(values));
    return getGroup.call(this, found ? [found[0]] : values);
  };
}
