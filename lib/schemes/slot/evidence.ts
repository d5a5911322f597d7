/** The log-likelihood ratio of all that the centre has heard in a slot, and of all the silence. */
import { coarseSilenceOf, silentEvidenceOf } from "../../model/ranking/silence.js";
import { voteWeights } from "../baselines/chair-varshney.js";
import type { SlotRecord } from "./record.js";

function ofVotes({ centre: { network }, stages, senders, llrs, threshold }: SlotRecord): number {
  let evidence = 0;
  let law = network.laws[0];
  let weights = voteWeights(law, threshold);
  for (let i = 0; i < stages; i++) {
    if (network.lawOf(senders[i]) !== law) {
      law = network.lawOf(senders[i]);
      weights = voteWeights(law, threshold);
    }
    evidence += llrs[i] >= threshold ? weights.busy : weights.free;
  }
  return evidence;
}

function ofReports({ centre: { quantiser }, rule, stages, senders, llrs }: SlotRecord): number {
  let evidence = 0;
  for (let i = 0; i < stages; i++) {
    if (rule.censorOf && Number.isNaN(llrs[i])) evidence += rule.censorOf(senders[i]).silence;
    else evidence += quantiser ? quantiser.plainLlr(llrs[i], senders[i]) : llrs[i];
  }
  return evidence;
}

/** Σ ρᵢ(|y_k|) over the sensors that have not been heard. */
function ofRankedSilence({
  centre: { network, quantiser },
  present,
  stages,
  senders,
  llrs,
}: SlotRecord): number {
  if (stages === 0 || stages === present.count) return 0;
  const magnitude = Math.abs(llrs[stages - 1]);
  if (network.isEqual && !quantiser)
    return (present.count - stages) * silentEvidenceOf(network.laws[0]).at(magnitude);
  const rhoOf = (sensor: number): number =>
    quantiser
      ? quantiser.silenceOf(sensor, magnitude, senders[stages - 1])
      : coarseSilenceOf(network.lawOf(sensor)).at(magnitude);
  let evidence = 0;
  for (const sensor of present.sensors) evidence += rhoOf(sensor);
  for (let i = 0; i < stages; i++) evidence -= rhoOf(senders[i]);
  return evidence;
}

export function evidenceIn(record: SlotRecord): number {
  const { sendsVotes, order } = record.centre.scheme;
  if (sendsVotes) return ofVotes(record);
  return ofReports(record) + (order === "ranked" ? ofRankedSilence(record) : 0);
}
