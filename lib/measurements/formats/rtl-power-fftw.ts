/** The logs of rtl_power_fftw, and soapy_power's in that layout: `frequency power` lines under # comments. */
import type { Format } from "./format.js";
import { placed } from "./source.js";
import { decimalsOf, SweepLog } from "./sweep-log.js";
import { readNumber } from "./table/cells.js";
import { firstLines, forEachLine } from "./text-chunks.js";

const SIGNATURE = /^#\s*(?:Acquisition start:|frequency \[Hz\]\s+power)/i;
const START = /^#\s*Acquisition start:(.*)/i;

export const rtlPowerFftw: Format = {
  options: ["band", "unit", "missing"],
  recognises: (source) => firstLines(source).some((line) => SIGNATURE.test(line.trim())),
  async read(source, settings) {
    const log = new SweepLog(settings);
    let [time, before] = ["", ""];
    await forEachLine(source, (line, number, hasEnd) => {
      if (line.startsWith("#")) time = START.exec(line)?.[1].trim() ?? time;
      if (line === "" || line.startsWith("#")) return;
      const cells = line.split(/\s+/, 3);
      const frequency = Number(cells[0].replace(",", "."));
      const isBin = cells.length === 2 && Number.isFinite(frequency);
      // soapy_power prints as many decimals as it needs, so only a number with one or none is surely cut short.
      if (!isBin || (!hasEnd && decimalsOf(cells[1]) < Math.min(2, decimalsOf(before))))
        return log.skipLine(number, hasEnd);
      log.startHop(frequency, frequency, time);
      try {
        if (frequency >= log.band[0] && frequency < log.band[1]) log.addBin(readNumber(cells[1]));
      } catch (error) {
        throw placed(`line ${number}`, error);
      }
      before = cells[1];
    });
    return log.finish("spectrum sweeps (soapy_power or rtl_power_fftw)");
  },
};
