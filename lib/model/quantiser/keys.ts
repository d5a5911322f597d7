/** The scenario's `quantiser`: reports of a few bits, which the design knows of. */
import * as z from "zod";
import { mustBe } from "../../input/input-error.js";
import { keys, numberFrom, wholeFrom, written } from "../../input/validation.js";
import { LIMITS } from "../limits.js";

/** Give `bits` or `edges`. Each level then carries its own LLR. */
export interface QuantiserKeys {
  /** The bits in a report. The 2^bits levels are placed for each sensor's two laws. */
  bits?: number;
  /** The rising LLRs at which one level gives way to the next. */
  edges?: readonly number[];
}

const mostEdges = 2 ** LIMITS.quantiserBits - 1;
const error = `a list of 1 to ${mostEdges} rising LLRs`;

export const quantiserSchema = keys({
  bits: wholeFrom(1, LIMITS.quantiserBits).describe("The bits in a report"),
  edges: z
    .array(numberFrom(-1e12, 1e12), { error })
    .min(1, { error })
    .max(mostEdges, { error })
    .describe("The rising LLRs between the levels"),
});

export function resolveQuantiser({ bits, edges }: QuantiserKeys, llrBits: number | undefined): QuantiserKeys {
  if ((bits === undefined) === (edges === undefined))
    throw mustBe("quantiser", "{ bits } or { edges }", { bits, edges });
  if (llrBits !== undefined)
    throw mustBe("actual.llrBits", "left out with quantiser, which sets the levels", llrBits);
  if (edges === undefined) return { bits };
  const falling = edges.findIndex((edge, i) => edge <= edges[i - 1]);
  if (falling < 0) return { edges };
  throw mustBe(
    `quantiser.edges[${falling}]`,
    `above the edge before it, ${edges[falling - 1]}`,
    edges[falling],
  );
}

export function levelCount({ bits = 0, edges }: QuantiserKeys): number {
  return edges ? edges.length + 1 : 2 ** bits;
}

export function checkLevels(quantiser: QuantiserKeys, differentSnrs: number): void {
  const levels = differentSnrs * levelCount(quantiser);
  if (levels <= LIMITS.quantiserLevels) return;
  throw mustBe(
    "the quantiser's levels × the different SNRs",
    `at most ${written(LIMITS.quantiserLevels)}`,
    levels,
  );
}
