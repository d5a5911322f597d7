/** Sweep logs as the tools' own sources print them, of a made-up band in which one carrier comes and goes. */
import { dB, normals } from "../testbed.js";

export const range = (count: number) => [...Array(count).keys()];
const START = Date.UTC(2026, 0, 5, 9);
export const stamp = (seconds: number, start = START) =>
  new Date(start + 1e3 * seconds).toISOString().slice(0, 19).replace("T", ", ");
export const isOn = (sweep: number) => sweep % 4 === 3;

/** The power in a bin: 0.01, or 1 in the bin nearest to the carrier while that is on. */
const heard = (carrier: number, sweep: number, centre: number, width: number) =>
  isOn(sweep) && Math.abs(carrier - centre) <= width / 2 ? 1 : 0.01;
const fixed = (powers: number[]) => powers.map((power) => dB(power).toFixed(2)).join(", ");
const log = (rows: (sweep: number) => string[]) => `${range(8).flatMap(rows).join("\n")}\n`;

/** rtl_power, with `length` bins at `rate` around each tuning, less the cropped share. */
export const rtlPower = (carrier: number, tunings: number[], rate: number, length: number, crop = 0) =>
  log((sweep) =>
    tunings.map((tuning) => {
      const half = Math.trunc((rate * Math.trunc(length * (1 - crop))) / (2 * length));
      const [cut, step] = [Math.trunc((length * crop) / 2), rate / length];
      const powers = range(length)
        .slice(cut, length - cut)
        .map((bin) => heard(carrier, sweep, tuning + (bin - (length >> 1)) * step, step));
      return `${stamp(sweep)}, ${tuning - half}, ${tuning + half}, ${step.toFixed(2)}, 400, ${fixed([...powers, powers.at(-1)])}`;
    }),
  );

/** hackrf_sweep -f 430:450, tuned 7.5 MHz above each step, with the two quarters of its FFT that it prints. */
export const hackrfSweep = (carrier: number, length: number, fraction: string) =>
  log((sweep) =>
    [430e6, 435e6].flatMap((low) => {
      const step = 20e6 / length;
      const quarter = (first: number) =>
        range(length / 4).map((i) => {
          const bin = Math.floor(first) + 1 + i;
          return heard(carrier, sweep, low + 7.5e6 + (bin > length / 2 ? bin - length : bin) * step, step);
        });
      const row = (from: number, first: number) =>
        `${stamp(sweep)}${fraction}, ${from}, ${from + 5e6}, ${step.toFixed(2)}, ${length}, ${fixed(quarter(first))}`;
      return [row(low, (5 * length) / 8), row(low + 10e6, length / 8)];
    }),
  );

const CENTRES = range(16).map((bin) => 433e6 + 1e5 * bin);
const powers = (carrier: number, sweep: number) =>
  CENTRES.map((centre) => heard(carrier, sweep, centre, 1e5));

/** Logs of 16 bins from 433 MHz, with the carrier on the ninth. */
export const EVEN_LOGS: Record<string, [log: string, format: RegExp]> = Object.fromEntries(
  (
    [
      [
        "keenerd's fork",
        /keenerd/,
        (k, p) => [`${stamp(k)}, 433000000, 434600000, 100000, 400, ${fixed(p)}`],
      ],
      [
        "keenerd's fork with -L",
        /keenerd/,
        (k, p) => [
          `${stamp(k)}, 433000000, 434600000, 100000, 400, ${p.map((x) => x.toPrecision(5)).join(", ")}`,
        ],
      ],
      [
        "keenerd's fork with -E",
        /keenerd/,
        (k, p) =>
          [433, 434.6].map(
            (low, hop) =>
              `${1767603600 + k}, DEFAULT, ${low * 1e6}, ${low * 1e6 + 1.6e6}, 100000, 400, ${fixed(hop ? p.map(() => 5) : p)}`,
          ),
      ],
      [
        "soapy_power -l",
        /soapy/,
        (k, p) => [
          `${stamp(k)}, 433000000.0, 434600000.0, 100000.0, 16384, ${p.map((x) => x.toExponential(7)).join(", ")}`,
        ],
      ],
      [
        "rtl_power_fftw -l",
        /fftw/,
        (k, p) => [
          `# Acquisition start: ${stamp(k).replace(",", "")} UTC`,
          "# frequency [Hz] power spectral density [dB/Hz]",
          ...p.map((x, i) => `${CENTRES[i].toExponential(8)} ${x.toExponential(5)}`),
          "",
        ],
      ],
      [
        "RF Explorer",
        /a row each/,
        (k, p) => [
          ...(k
            ? []
            : [
                "RF Explorer CSV data file",
                `Sweep\tDate\tTime\tMilliseconds\t${CENTRES.map((f) => (f / 1e6).toFixed(3)).join("\t")}`,
              ]),
          `${k}\t1/5/2026\t09:00:0${k}\t.000\t${p.map(dB).join("\t")}`,
        ],
      ],
      [
        "a sheet with decimal commas",
        /a row each/,
        (k, p) => [
          ...(k ? [] : [`time;${CENTRES.map((f) => `${f / 1e3} kHz`).join(";")};note`]),
          `${k};${p.map((x) => dB(x).toFixed(1).replace(".", ",")).join(";")};fine`,
        ],
      ],
    ] as [string, RegExp, (sweep: number, powers: number[]) => string[]][]
  ).map(([name, format, rows]) => [name, [log((sweep) => rows(sweep, powers(433.8e6, sweep))), format]]),
);

/** rtl_power over 610 to 614 MHz in four hops of 16 bins, with noise at −41 dB. `extra` adds dB to a bin in a sweep. */
export function noisyLog(sweeps: number, extra: (bin: number, sweep: number) => number, seed = 1) {
  const normal = normals(seed);
  const row = (sweep: number, hop: number) => {
    const levels = range(16).map((i) => (-41 + 0.35 * normal() + extra(16 * hop + i, sweep)).toFixed(2));
    const low = 610e6 + 1e6 * hop;
    return `${stamp(2 * sweep)}, ${low}, ${low + 1e6}, 62500.00, 512, ${[...levels, levels[15]].join(", ")}\n`;
  };
  return range(sweeps)
    .flatMap((sweep) => range(4).map((hop) => row(sweep, hop)))
    .join("");
}
