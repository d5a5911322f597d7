/** The scenario's key for each of the paper's symbols, as a reader might type it. */
const SPELLINGS: Record<string, string> = {
  sensors: "M",
  maxReports: "K",
  samples: "N",
  snr: "γ gamma",
  priorFree: "π₀ π0 π pi0 pi_0 pi prior",
  reportCost: "c",
  primaryWeight: "ω omega w",
  votes: "n",
  "slot.duration": "τs τ_s taus tau_s",
  "slot.sensing": "τN τ_N tauN tau_N",
  "slot.report": "τ tau",
  "links.primary.rate": "Rp R_p",
  "links.secondary.rate": "Rs R_s",
  "links.primary.success": "ηp η_p etap eta_p",
  "links.secondary.success": "ηs η_s etas eta_s",
  "links.primary.successInCollision": "δp δ_p deltap delta_p",
  "links.secondary.successInCollision": "δs δ_s deltas delta_s",
  "costs.primaryEnergy": "ept e_pt",
  "costs.secondaryEnergy": "est e_st",
  "costs.collision": "P",
  "costs.silentWhenFree": "Lf L_f",
  "costs.silentWhenBusy": "Lb L_b",
  "fading.participation": "δ delta",
  "fading.bits": "b",
  "fading.bandwidth": "W",
  "fading.duration": "τb τ_b taub tau_b",
  "fading.snrGap": "Γ Gamma",
  "target.falseAlarm": "Pf P_f Pfa",
  "target.miss": "Pm P_m Pd P_d",
};

const KEYS = new Map(
  Object.entries(SPELLINGS).flatMap(([key, symbols]) => symbols.split(" ").map((symbol) => [symbol, key])),
);

/** Case counts first, since the paper's W is not its w, nor N its n. */
export function keyForSymbol(symbol: string): string | undefined {
  return KEYS.get(symbol) ?? [...KEYS].find(([known]) => known.toLowerCase() === symbol.toLowerCase())?.[1];
}
