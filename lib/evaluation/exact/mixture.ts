import type { ExactOutcomes } from "../metrics.js";
import { addOutcomes, noOutcomes, type Outcomes } from "../outcomes.js";

/** A weighted sum of exact results. */
export class Mixture implements ExactOutcomes {
  readonly chances: Outcomes;
  /** The first is the sum of the error terms that have no negative part. Others are kept apart, so that none cancel. */
  readonly errorTerms: Outcomes[];
  neglected = 0;

  constructor(private readonly mostReports: number) {
    this.chances = noOutcomes(mostReports);
    this.errorTerms = [noOutcomes(mostReports)];
  }

  add({ chances, errorTerms, neglected }: ExactOutcomes, weight = 1): void {
    addOutcomes(this.chances, chances, weight);
    for (const errorTerm of errorTerms) {
      const isSigned = errorTerm.some((part) => part < 0);
      const place = isSigned ? this.errorTerms.push(noOutcomes(this.mostReports)) - 1 : 0;
      addOutcomes(this.errorTerms[place], errorTerm, Math.abs(weight));
    }
    this.neglected += Math.abs(weight) * neglected;
  }
}
