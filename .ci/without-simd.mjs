// Rewrites WebAssembly text so that each pair of numbers (a `v128`) is two plain numbers, which binaryen can
// then translate to JavaScript. The text must be flat: every operand is a local or a constant.
// In a function that uses `i32x4`, every `v128` is four words instead.

/** The text as nested lists. */
function parse(text) {
  const open = [[]];
  for (const token of text.match(/"[^"]*"|[()]|[^\s()]+/g)) {
    if (token === "(") open.push([]);
    else if (token === ")") open.at(-2).push(open.pop());
    else open.at(-1).push(token);
  }
  return open[0][0];
}

const print = (node) => (Array.isArray(node) ? `(${node.map(print).join(" ")})` : node);

const PAIR = { type: "f64", bytes: 8, lanes: [0, 1] };
const WORDS = { type: "i32", bytes: 4, lanes: [0, 1, 2, 3] };
/** What a `v128` is in the function that is being rewritten. */
let shape = PAIR;

/** The operands of a load or a store, moved to one number of the pair. */
function atLane(operands, lane) {
  const offset = Number(operands.find((each) => each.startsWith?.("offset="))?.slice(7) ?? 0);
  return [`offset=${offset + shape.bytes * lane}`, ...operands.filter(Array.isArray)];
}

/** One number of an expression whose value is a pair. */
function laneOf([operation, ...operands], lane) {
  const [first, second, third] = operands;
  if (operation === "local.get") return [operation, `${first}.${lane}`];
  if (operation === "select") return [operation, laneOf(first, lane), laneOf(second, lane), third];
  if (operation.endsWith(".splat")) return first;
  if (operation === "f64x2.replace_lane") return Number(first) === lane ? third : laneOf(second, lane);
  if (operation === "v128.load") return [`${shape.type}.load`, ...atLane(operands, lane)];
  if (operation === "v128.load64_splat") return ["f64.load", ...atLane(operands, 0)];
  if (operation === "i32x4.shr_u") return ["i32.shr_u", laneOf(first, lane), second];
  if (operation === "i32x4.eq") {
    return ["i32.sub", ["i32.const", "0"], ["i32.eq", laneOf(first, lane), laneOf(second, lane)]];
  }
  const [, onWords] = /^(?:i32x4|v128)\.(add|sub|mul|xor)$/.exec(operation) ?? [];
  if (onWords) return [`i32.${onWords}`, laneOf(first, lane), laneOf(second, lane)];
  if (operation === "v128.const") {
    if (shape === WORDS) return ["i32.const", operands[1 + lane]];
    const number = new Float64Array(Uint32Array.from(operands.slice(1), Number).buffer)[lane];
    return ["f64.const", String(number).replace("Infinity", "inf")];
  }
  const [, arithmetic] = /^f64x2\.(add|sub|mul|div|min|max|abs|neg|sqrt)$/.exec(operation) ?? [];
  if (arithmetic) return [`f64.${arithmetic}`, ...operands.map((operand) => laneOf(operand, lane))];
  // A comparison's lanes are held as 1 or 0, for `i64x2.bitmask`.
  const [, comparison] = /^f64x2\.(lt|le)$/.exec(operation) ?? [];
  if (comparison)
    return ["f64.convert_i32_u", [`f64.${comparison}`, laneOf(first, lane), laneOf(second, lane)]];
  throw new Error(`.ci/without-simd.mjs has no rule for ${operation} on a pair of numbers`);
}

/** The nodes that take the place of one. `pairs` names the locals of its function that are pairs. */
function rewrite(node, pairs) {
  if (!Array.isArray(node)) return [node];
  const [operation, first, second] = node;
  if (operation === "func") {
    pairs.clear();
    shape = /\(i32x4\./.test(print(node)) ? WORDS : PAIR;
  }
  if (operation === "local" && second === "v128") {
    pairs.add(first);
    return shape.lanes.map((lane) => [operation, `${first}.${lane}`, shape.type]);
  }
  if (operation === "local.set" && pairs.has(first)) {
    return shape.lanes.map((lane) => [operation, `${first}.${lane}`, laneOf(second, lane)]);
  }
  if (operation === "v128.store") {
    return shape.lanes.map((lane) => [
      `${shape.type}.store`,
      ...atLane(node.slice(1, -1), lane),
      laneOf(node.at(-1), lane),
    ]);
  }
  if (operation === "f64x2.extract_lane") return [laneOf(second, Number(first))];
  if (operation === "i64x2.bitmask") {
    const [low, high] = shape.lanes.map((lane) => ["f64.ne", laneOf(first, lane), ["f64.const", "0"]]);
    return [["i32.or", low, ["i32.shl", high, ["i32.const", "1"]]]];
  }
  return [node.flatMap((part) => rewrite(part, pairs))];
}

export function withoutSimd(text) {
  return print(rewrite(parse(text), new Set())[0]);
}
