"""The paper's Modified B&S rule as a researcher would write it in NumPy: no loop over slots.

Usage: baseline.py SLOTS SNR [SNR ...], with one SNR a sensor. Prints the seconds taken and the results as JSON.
Only the simulation is timed: the table of rho is built first. The other parameters are the paper's.
"""

import json
import math
import sys
import time

import numpy as np

SAMPLES, REPORTS, POINTS, TOP = 3, 8, 4096, 64.0
# Draws a batch. Arrays of this size stay in the processor's cache, which is quicker than one large batch.
BATCH = 2**16

erf = np.vectorize(math.erf)


def gamma_cdf(x):
    """P(3/2, x)"""
    x = np.maximum(x, 0)
    return erf(np.sqrt(x)) - 2 * np.sqrt(x / np.pi) * np.exp(-x)


def rho_table(snr):
    u = np.linspace(0, TOP, POINTS)[1:]
    floor = SAMPLES / 2 * np.log1p(snr)
    free, busy = (gamma_cdf((floor + u) / s) - gamma_cdf((floor - u) / s) for s in (snr / (1 + snr), snr))
    return np.concatenate([[0], np.log(busy / free)])


def top_reports(llrs, with_sensors):
    """The K largest magnitudes of each row, in order, by a partial sort."""
    urgency = -np.abs(llrs)
    top = np.argpartition(urgency, REPORTS - 1, axis=1)[:, :REPORTS]
    top = np.take_along_axis(top, np.argsort(np.take_along_axis(urgency, top, 1), axis=1), 1)
    return np.take_along_axis(llrs, top, 1), top if with_sensors else None


class Centre:
    def __init__(self, snrs):
        self.equal = np.all(snrs == snrs[0])
        self.unheard = len(snrs) - REPORTS
        self.rho = np.array([rho_table(snr) for snr in (snrs[:1] if self.equal else snrs)])
        self.highest = np.maximum.accumulate(self.rho, axis=1)
        self.lowest = np.minimum.accumulate(self.rho, axis=1)
        self.totals = [table.sum(0) for table in (self.rho, self.highest, self.lowest)]
        self.extremes = self.highest.max(0), self.lowest.min(0)

    def silence(self, cell, sensors):
        """What the unheard sensors add at the last stage, and the most and least they can add before it."""
        if self.equal:
            last = self.rho[0, cell[:, -1]]
            return self.unheard * last, self.unheard * self.highest[0, cell], self.unheard * self.lowest[0, cell]
        last = self.totals[0][cell[:, -1]] - self.rho[sensors, cell[:, -1:]].sum(1)
        return last, self.unheard * self.extremes[0][cell], self.unheard * self.extremes[1][cell]

    def decide(self, llrs):
        reports, sensors = top_reports(llrs, not self.equal)
        magnitudes, sums = np.abs(reports), np.cumsum(reports, axis=1)
        cell = np.minimum(magnitudes * ((POINTS - 1) / TOP) + 0.5, POINTS - 1).astype(np.intp)
        last, most, least = self.silence(cell, sensors)
        to_come = np.arange(REPORTS - 1, -1, -1) * magnitudes
        stops = (sums + to_come + most < 0) | (sums - to_come + least > 0)
        stops[:, -1] = True
        return sums[:, -1] + last >= 0, stops.argmax(1) + 1


def main():
    slots, snrs = int(sys.argv[1]), np.array([float(snr) for snr in sys.argv[2:]])
    centre, random = Centre(snrs), np.random.default_rng(1)
    floors, rows = SAMPLES / 2 * np.log1p(snrs), max(1, BATCH // len(snrs))
    errors = reports = 0
    start = time.perf_counter()
    for busy, scales in enumerate([snrs / (1 + snrs), snrs]):
        for done in range(0, slots // 2, rows):
            llrs = random.standard_gamma(SAMPLES / 2, (min(rows, slots // 2 - done), len(snrs))) * scales - floors
            declared, heard = centre.decide(llrs)
            errors += int(np.count_nonzero(declared != busy))
            reports += int(heard.sum())
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "errorProbability": errors / slots, "meanReports": reports / slots}))


main()
