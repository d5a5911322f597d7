/** The weight of one node at x, in the polynomial through all the nodes. */
export function lagrangeWeight(nodes: readonly number[], node: number, x: number): number {
  let weight = 1;
  for (const other of nodes) if (other !== node) weight *= (x - other) / (node - other);
  return weight;
}
