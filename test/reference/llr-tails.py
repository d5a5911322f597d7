"""Writes llr-tails.json: python3 llr-tails.py > llr-tails.json (needs mpmath)."""
import json

from mpmath import erfc, exp, hyp1f1, log, loggamma, mp, mpf, pi, sqrt

mp.dps = 400


def energy(samples, snr, busy):
    shape, scale = mpf(samples) / 2, snr if busy else snr / (1 + snr)
    floor = shape * log(1 + snr)
    low = [shape - z * sqrt(shape) for z in (30, 8)] if samples > 2000 else [shape / 1000, shape / 3]
    for x in low + [shape + z * sqrt(shape) for z in (0, 8, 30)]:
        y = float(scale * x - floor)
        x = (y + floor) / scale
        kernel = shape * log(x) - x - loggamma(shape + 1)
        below = exp(kernel) * hyp1f1(1, shape + 1, x, maxterms=10**6)
        yield y, log(below), log(1 - below), kernel + log(shape / x / scale)


def mean_shift(samples, snr, busy):
    mean, deviation = samples * snr / (2 if busy else -2), sqrt(samples * snr)
    for z in (-30, 1, 8):
        y = float(mean + z * deviation)
        z = (y - mean) / deviation
        yield y, log(erfc(-z / sqrt(2)) / 2), log(erfc(z / sqrt(2)) / 2), -z * z / 2 - log(deviation * sqrt(2 * pi))


cases = [(1, 0.001), (1, 10000), (2, 2), (3, 2), (50, 0.1), (1001, 50), (100000, 0.001), (100000, 10000)]
rows = [
    [signal, samples, snr, truth, *map(float, values)]
    for signal, law in (("gaussian", energy), ("mean-shift", mean_shift))
    for samples, snr in cases
    for truth in ("free", "busy")
    for values in law(samples, mpf(snr), truth == "busy")
]
print("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]")
