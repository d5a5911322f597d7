/** What a file format provides. */
import type { ReadSettings } from "../read-options.js";
import type { PowerUnit, ReadSummary } from "../readings.js";
import type { Track } from "../timing/track.js";
import type { Source } from "./source.js";
import type { Spectra } from "./spectra.js";

/** What one file holds. */
export interface Recording extends ReadSummary {
  /** One, unless its receivers have clocks of their own. */
  readonly tracks: readonly Track[];
  readonly unit: PowerUnit;
  readonly warnings: readonly string[];
  /** The headings of its columns, or the names of its annotations, if it has any. */
  readonly headings?: readonly string[];
}

export interface Format {
  /** Whether the file is of this format, by its name or its first bytes. The options may settle a doubt. */
  recognises(source: Source, settings: ReadSettings): boolean;
  read(source: Source, settings: ReadSettings): Promise<Recording>;
  /** The recording across frequency, if the format has that. It is asked for channels so many hertz wide. */
  spectra?(source: Source, settings: ReadSettings, channelWidth?: number): Promise<Spectra>;
  /** The options that it heeds, of those that not every format does. */
  readonly options: readonly (keyof ReadSettings)[];
}
