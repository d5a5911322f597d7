"""Writes signal-tails.json: python3 signal-tails.py > signal-tails.json (needs mpmath).

A row is a scenario, a state, an LLR y, and the logs of P(Y <= y) and P(Y > y). The LLR rises with the statistic, so
each row starts from a value of the statistic.
"""
import json

from mpmath import erfc, exp, fsum, gammainc, hyp1f1, log, loggamma, mp, mpf, pi, quad, sqrt


def counts(mean, gain):
    """The chances of 0, 1, 2, ... for a Poisson count whose mean is multiplied by the gain."""
    m, k, j = mpf(gain.get("nakagami", 0)), mpf(gain.get("rice", 0)), 0
    scattered = mean / (1 + k)
    weight = (1 + mean / m) ** -m if m else exp(-k * scattered / (1 + scattered)) / (1 + scattered) if k else exp(-mean)
    laguerre, before = mpf(1), mpf(0)
    while True:
        yield weight * laguerre
        if k:
            laguerre, before = ((2 * j + 1 + k / (1 + scattered)) * laguerre - j * before) / (j + 1), laguerre
        weight *= (m + j) / mpf(j + 1) * mean / (m + mean) if m else scattered / (1 + scattered) if k else mean / (j + 1)
        j += 1


def deterministic(n, snr, gain, energy):
    """Half the energy is a gamma variable whose shape is raised by that count."""
    mp.dps = 320
    shape, x = mpf(n) / 2, mpf(energy) / 2
    kernel = exp(shape * log(x) - x - loggamma(shape + 1))
    lower = kernel * hyp1f1(1, shape + 1, x, maxterms=10**7)
    free, noise_density, below, density = (lower, 1 - lower), kernel * shape, 0, 0
    for weight in counts(n * mpf(snr) / 2, gain):
        below, density = below + weight * lower, density + weight * kernel * shape
        lower, shape = lower - kernel, shape + 1
        kernel *= x / shape
        if shape > x and kernel < mpf(10) ** -310:
            return log(density / noise_density), free, (below, 1 - below)


def averaged(given, snr, gain):
    """Averages a density and two tails, given the power, over the log of the gain."""
    mp.dps = 25
    spread = gain.get("shadowingDb", 0) * log(10) / 10
    if spread:
        prior, cuts = lambda z: exp(-((z / spread) ** 2) / 2) / (spread * sqrt(2 * pi)), [i / 4 for i in range(-72, 100)]
    else:
        prior, cuts = lambda z: exp(z - exp(z)), [-60, -40, -30, -20, -15] + [i / 4 for i in range(-48, 29)]
    known = {}

    def mean(part):
        def integrand(z):
            if z not in known:
                known[z] = [prior(z) * each for each in given(snr * exp(z))]
            return known[z][part]

        size = fsum(integrand(mpf(z)) for z in cuts)
        return size * quad(lambda z: integrand(z) / size, cuts, method="gauss-legendre", maxdegree=3)

    noise = given(0)
    return log(mean(0) / noise[0]), noise[1:], (mean(1), mean(2))


def gaussian(n, snr, gain, energy):
    def given(power):
        a, x = mpf(n) / 2, mpf(energy) / (2 * (1 + power))
        return exp(a * log(x) - x), gammainc(a, 0, x, regularized=True), gammainc(a, x, regularized=True)

    return averaged(given, snr, gain)


def mean_shift(n, snr, gain, total):
    def given(power):
        score = (total - n * sqrt(power)) / sqrt(n)
        return exp(-(score**2) / 2), erfc(-score / sqrt(2)) / 2, erfc(score / sqrt(2)) / 2

    return averaged(given, snr, gain)


LAWS = {"deterministic": deterministic, "gaussian": gaussian, "mean-shift": mean_shift}
LARGE = [1e7 + score * 4472 for score in (-30, -5, 1, 8, 30)]
CASES = [
    ("deterministic", 1, 2, {}, [1e-3, 1, 30, 900]),
    ("deterministic", 10, 0.001, {}, [0.1, 9, 90, 900]),
    ("deterministic", 100, 5, {}, [10, 130, 600, 1400]),
    ("deterministic", 10**7, 0.001, {}, LARGE),
    ("deterministic", 10, 2, {"nakagami": 1}, [0.01, 9, 90, 1200]),
    ("deterministic", 3, 0.5, {"nakagami": 0.6}, [0.01, 2, 60, 1200]),
    ("deterministic", 40, 1, {"rice": 3}, [1, 50, 300, 1400]),
    ("deterministic", 10**7, 0.001, {"nakagami": 2}, LARGE[:4]),
    ("gaussian", 20, 0.5, {"shadowingDb": 6}, [0.1, 25, 200, 1e7]),
    ("gaussian", 2, 2, {"rayleigh": True}, [1e-3, 3, 100, 1e4]),
    ("mean-shift", 4, 1, {"shadowingDb": 4}, [-40, 1, 12, 60]),
    ("mean-shift", 1, 2, {"rayleigh": True}, [-20, 0.5, 8, 30]),
]

rows = []
for signal, n, snr, gain, statistics in CASES:
    scenario = {"signal": signal, "samples": n, "snr": snr, "propagation": gain}
    for statistic in statistics:
        llr, *states = LAWS[signal](n, snr, gain, statistic)
        for truth, tails in zip(("free", "busy"), states):
            rows.append([scenario, truth, float(llr), *(float(log(tail)) for tail in tails)])
print("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]")
