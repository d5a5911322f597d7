/**
 * The tuning and the rate that a recording's name holds:
 *
 *   g001_433.92M_250k.cu8                              rtl_433: M or Hz ends the tuning, and k or sps the rate
 *   RTL-SDR-20250601_100000-433_92MHz-1MSps-1MHz.…     Universal Radio Hacker, with _ for the point, and a bandwidth
 *   gqrx_20250601_100000_433920000_1000000_fc.raw      gqrx: the tuning, then the rate
 */
import { basename } from "node:path";

export const GQRX = /gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc\.raw$/i;
const QUANTITY = /(?<![a-z\d])(\d+(?:[.,]\d+)?)([kmg]?)(hz|sps|)(?![a-z\d])/gi;
const UNDERSCORE_POINT = /(?<=-\d{1,3})_(?=\d+[KMG](?:Hz|Sps))/g;
const EXPONENTS: Record<string, number> = { "": 0, k: 3, m: 6, g: 9 };

export function statedInName(path: string): { tuning?: number; rate?: number } {
  const name = basename(path);
  const gqrx = GQRX.exec(name);
  if (gqrx) return { tuning: Number(gqrx[1]), rate: Number(gqrx[2]) || undefined };
  const stated: { tuning?: number; rate?: number } = {};
  const spelled = name.includes("Sps") ? name.replace(UNDERSCORE_POINT, ".") : name;
  for (const [, digits, prefix, unit] of spelled.matchAll(QUANTITY)) {
    const value = Number(`${digits.replace(",", ".")}e${EXPONENTS[prefix.toLowerCase()]}`) || undefined;
    // A small m alone is more likely metres or minutes.
    if (/hz/i.test(unit) || (!unit && prefix === "M")) stated.tuning ??= value;
    else if (unit) stated.rate = value;
    else if (/k/i.test(prefix)) stated.rate ??= value;
  }
  return stated;
}
