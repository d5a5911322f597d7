/** The largest problems that the library takes on. docs/scenario.md explains each. */
export const LIMITS = {
  /** Equal sensors, whose cost does not grow with their number. */
  sensors: 1_000_000,
  /** Sensors that are handled one by one: in lists, in baselines that hear them all, and in traces. */
  separateSensors: 10_000,
  /** Different SNRs among sensors whose laws must each be averaged over a gain, or worked out from densities. */
  tabulatedSnrs: 1_000,
  samples: 10_000_000,
  maxReports: 1_000,
  /** Sensors × samples in a trace, which returns them all. */
  tracedSamples: 10_000_000,
  snrDb: 60,
  /** Sensors × reports in a programme for unequal sensors. */
  unequalProgramme: 250_000,
  /** Programmes that one simulation designs, one for each set of unequal sensors that fading leaves. */
  fadingDesigns: 4_096,
  timerLevels: 10_000,
  channels: 100,
  /** Designs for the channels of a slot: one for each channel and starting time that needs its own. */
  channelDesigns: 1_000,
  /** Channels × their starting times × the numbers of reports that each may take. */
  channelEndings: 1_000_000,
  /** Different SNRs, or pairs of an SNR and a participation, that importance sampling keeps tables for. */
  tiltedClasses: 1_000,
  quantiserBits: 8,
  /** A quantiser's levels × the different SNRs, each of which has levels and tables of its own. */
  quantiserLevels: 4_096,
  placements: 10_000,
  /** Sensors × placements: each has its own SNR, and so its own tables. */
  placedSensors: 200_000,
  /** Sensors whose shadowing is correlated by distance, which costs M² in each slot. */
  correlatedSensors: 500,
  /** The mean length of a primary's period, in slots. A simulation plays at least 120 of each kind. */
  meanPeriod: 1_000_000,
  /** Sensors that share the channel, whose links are all drawn at each opportunity. */
  sharingSensors: 200,
  slots: 1e12,
  threads: 256,
} as const;
