"""Size laws as weighted sums of simple pieces. Moments are in mpmath; partial transforms are in doubles, for many arguments at once."""

from functools import cache

import mpmath as mp
import numpy as np

import panels

mp.mp.dps = 60


def exact(number):
    """A number as the decimal that it is written as."""
    return mp.mpf(repr(float(number))) if isinstance(number, float) else mp.mpf(number)


class Piece:
    """A law with a density. partial(k, x) is E(S^k; S <= x), and width is a length over which the density is smooth."""

    knots, greatest, is_singular, transform = (), mp.inf, False, None

    def tail(self, x):
        return 1 - self.partial(0, x)

    @cache
    def float_density(self, x):
        return float(self.density(mp.mpf(x)))

    def partial_transform(self, q, x):
        """E(exp(-qS); S <= x), by quadrature."""
        step = 2.0 ** np.floor(np.log2(min(float(self.width), 20 / np.abs(q).max())))
        start, end = float(min(self.knots, default=0)), min(x, float(self.greatest))
        if end <= start:
            return 0 * q
        graded = [step / 4**k for k in range(20, 0, -1)] if self.is_singular else []
        nodes, weights = panels.rule([start, *(y for y in graded if y < end), *np.arange(start + step, end, step), end])
        weights = weights * [self.float_density(y) for y in nodes]
        return np.concatenate([np.exp(-np.outer(part, nodes)) @ weights for part in np.array_split(q, 1 + len(q) // 256)])


class Atom(Piece):
    def __init__(self, size):
        self.size = self.greatest = self.width = exact(size)
        self.knots = (self.size,)

    def partial(self, k, x):
        return self.size**k if self.size <= x else mp.mpf(0)

    def density(self, x):
        return 0

    def transform(self, q):
        return mp.exp(-q * self.size)

    def partial_transform(self, q, x):
        return np.exp(-q * float(self.size)) if float(self.size) <= x else 0 * q


class Uniform(Piece):
    def __init__(self, low, high):
        self.knots = self.low, self.greatest = exact(low), exact(high)
        self.width = self.greatest - self.low

    def partial(self, k, x):
        return (max(self.low, min(x, self.greatest)) ** (k + 1) - self.low ** (k + 1)) / ((k + 1) * self.width)

    def density(self, x):
        return 1 / self.width if self.low <= x < self.greatest else 0

    def transform(self, q):
        return (mp.exp(-q * self.low) - mp.exp(-q * self.greatest)) / (q * self.width)

    def partial_transform(self, q, x):
        low, high = float(self.low), min(x, float(self.greatest))
        return (np.exp(-q * low) - np.exp(-q * high)) / (q * float(self.width)) if high > low else 0 * q


class Gamma(Piece):
    def __init__(self, shape, rate, shift=0):
        self.shape, self.rate, self.shift = exact(shape), rate, exact(shift)
        self.knots = (self.shift,) if shift else ()
        self.width, self.is_singular = 2 * mp.sqrt(self.shape) / rate, not mp.isint(self.shape)

    def partial(self, k, x):
        y = self.rate * max(x - self.shift, 0)
        orders = range(k + 1) if self.shift else [k]
        return sum(mp.binomial(k, j) * self.shift ** (k - j) * _lower_gamma(self.shape + j, y) / self.rate**j for j in orders) / mp.gamma(self.shape)

    def density(self, x):
        y = self.rate * (x - self.shift)
        return self.rate * y ** (self.shape - 1) * mp.exp(-y) / mp.gamma(self.shape) if y > 0 else 0

    def transform(self, q):
        return mp.exp(-q * self.shift) * (1 + q / self.rate) ** -self.shape

    def partial_transform(self, q, x):
        if self.is_singular:
            return super().partial_transform(q, x)

        # Of the whole transform, take away the jobs that are in phase j + 1 at the age x.
        rate, shift = float(self.rate), float(self.shift)
        age = max(x - shift, 0)
        ratio, unfinished, poisson = rate / (rate + q), 0, np.exp(-rate * age)
        for j in range(int(self.shape)):
            unfinished, poisson = (unfinished + poisson) * ratio, poisson * rate * age / (j + 1)
        return np.exp(-q * shift) * (ratio ** int(self.shape) - np.exp(-q * age) * unfinished)


class Pareto(Piece):
    def __init__(self, shape, least, greatest=mp.inf):
        self.shape, self.least, self.greatest = exact(shape), exact(least), exact(greatest)
        self.knots, self.width = tuple(x for x in (self.least, self.greatest) if x < mp.inf), self.least
        self.cut_off = (self.least / self.greatest) ** self.shape

    def partial(self, k, x):
        ratio = max(1, min(x, self.greatest) / self.least)
        return self.shape * self.least**k * (ratio ** (k - self.shape) - 1) / (k - self.shape) / (1 - self.cut_off)

    def tail(self, x):
        return ((self.least / max(self.least, min(x, self.greatest))) ** self.shape - self.cut_off) / (1 - self.cut_off)

    def density(self, x):
        return self.shape / x * (self.least / x) ** self.shape / (1 - self.cut_off) if self.least <= x < self.greatest else 0


class Lomax(Piece):
    def __init__(self, shape, scale):
        self.pareto, self.width = Pareto(shape, scale), exact(scale)

    def partial(self, k, x):
        if x == mp.inf and k >= self.pareto.shape:
            return mp.inf
        with mp.extradps(60):
            return sum(mp.binomial(k, j) * (-self.width) ** (k - j) * self.pareto.partial(j, x + self.width) for j in range(k + 1))

    def tail(self, x):
        return self.pareto.tail(x + self.width)

    def density(self, x):
        return self.pareto.density(x + self.width)


class Lognormal(Piece):
    is_singular = True

    def __init__(self, mu, sigma):
        self.mu, self.sigma = exact(mu), exact(sigma)
        self.width = mp.exp(self.mu) * min(self.sigma, 0.5)

    def partial(self, k, x):
        return mp.exp(k * self.mu + (k * self.sigma) ** 2 / 2) * mp.ncdf((mp.log(x) - self.mu) / self.sigma - k * self.sigma)

    def tail(self, x):
        return mp.ncdf((self.mu - mp.log(x)) / self.sigma)

    def density(self, x):
        return mp.npdf(mp.log(x), self.mu, self.sigma) / x


class Weibull(Piece):
    is_singular = True

    def __init__(self, shape, scale):
        self.shape, self.scale = exact(shape), exact(scale)
        self.width = self.scale / max(1, self.shape)

    def partial(self, k, x):
        return self.scale**k * _lower_gamma(1 + k / self.shape, (x / self.scale) ** self.shape)

    def tail(self, x):
        return mp.exp(-((x / self.scale) ** self.shape))

    def density(self, x):
        return self.shape / x * (x / self.scale) ** self.shape * self.tail(x)


def _lower_gamma(a, y):
    return mp.gamma(a) if y > 300 + 5 * a else y**a * mp.exp(-y) * mp.hyp1f1(1, a + 1, y) / a


class Law:
    """A law, with its text as the test reads it. All its knots are multiples of `lattice`, which is None if it has none."""

    def __init__(self, text, parts):
        self.text, self.parts = text, [(weight, piece) for weight, piece in parts if weight != 0]
        pieces = [piece for _, piece in self.parts]
        self.knots = sorted({knot for piece in pieces for knot in piece.knots if knot > 0})
        self.atoms = [(piece.size, weight) for weight, piece in self.parts if isinstance(piece, Atom)]
        self.is_discrete = len(self.atoms) == len(pieces)
        self.has_transform = all(piece.transform for piece in pieces)
        self.is_singular = any(piece.is_singular for piece in pieces)
        self.greatest, self.width = max(piece.greatest for piece in pieces), float(min(piece.width for piece in pieces))
        self.mean = self.partial(1, mp.inf)
        self.lattice = common_step(self.knots)

    def partial(self, k, x):
        return sum(weight * piece.partial(k, x) for weight, piece in self.parts)

    def tail(self, x):
        return sum(weight * piece.tail(x) for weight, piece in self.parts)

    def limited(self, k, x):
        """E min(S, x)^k."""
        return self.partial(k, x) + (x**k * self.tail(x) if x < mp.inf else 0)

    def atom(self, x):
        return sum(weight for size, weight in self.atoms if size == x)

    def density(self, x):
        return sum(weight * piece.density(x) for weight, piece in self.parts)

    def transform(self, q):
        return sum(weight * piece.transform(q) for weight, piece in self.parts)

    def partial_transform(self, q, x):
        return sum(float(weight) * piece.partial_transform(q, float(x)) for weight, piece in self.parts)


def common_step(lengths):
    """The greatest length of which all these decimals are multiples, or None if there are none."""
    step = 0
    for length in lengths:
        while length > 1e-30:
            step, length = length, abs(step - length * mp.nint(step / length))
    return float(step) or None


def _words(numbers):
    return " ".join(map(str, numbers))


def det(size):
    return Law(f"det({size})", [(1, Atom(size))])


def exp(mean):
    return Law(f"exp(mean={mean})", [(1, Gamma(1, 1 / exact(mean)))])


def erlang(k, mean):
    return Law(f"erlang(k={k}, mean={mean})", [(1, Gamma(k, k / exact(mean)))])


def gamma(shape, mean):
    return Law(f"gamma(shape={shape}, mean={mean})", [(1, Gamma(shape, exact(shape) / exact(mean)))])


def hyperexp(mean, cv):
    first = (1 + mp.sqrt((exact(cv) ** 2 - 1) / (exact(cv) ** 2 + 1))) / 2
    return Law(f"hyperexp(mean={mean}, cv={cv})", [(p, Gamma(1, 2 * p / exact(mean))) for p in (first, 1 - first)])


def coxian(first, onward, second):
    """A phase that ends at the rate `first` and leads to another at the rate `onward`. One of its two weights may be negative."""
    late = exact(onward) / (exact(first) - exact(second))
    parts = [(1 - late, Gamma(1, exact(first))), (late, Gamma(1, exact(second)))]
    return Law(f"ph(alpha=[1,0], T=[[-{first},{onward}],[0,-{second}]])", parts)


def uniform(low, high):
    return Law(f"uniform(min={low}, max={high})", [(1, Uniform(low, high))])


def pareto(shape, least, greatest=None):
    bound = f", max={greatest}" if greatest else ""
    return Law(f"pareto(shape={shape}, min={least}{bound})", [(1, Pareto(shape, least, greatest or mp.inf))])


def lomax(shape, scale):
    return Law(f"lomax(shape={shape}, scale={scale})", [(1, Lomax(shape, scale))])


def lognormal(mu, sigma):
    return Law(f"lognormal(mu={mu}, sigma={sigma})", [(1, Lognormal(mu, sigma))])


def weibull(shape, scale):
    return Law(f"weibull(shape={shape}, scale={scale})", [(1, Weibull(shape, scale))])


def gamma_by_transform(shape, scale):
    return Law(f"lst((1+{scale}*s)^(-{shape}))", [(1, Gamma(shape, 1 / exact(scale)))])


def delayed_by_transform(delay, mean):
    return Law(f"lst(exp(-{delay}*s)/(1+{mean}*s))", [(1, Gamma(1, 1 / exact(mean), delay))])


def mix(share, first, second):
    shares = exact(share), 1 - exact(share)
    parts = [(outer * weight, piece) for outer, law in zip(shares, (first, second)) for weight, piece in law.parts]
    return Law(f"mix({share}: {first.text}, {float(shares[1])}: {second.text})", parts)


def linear(sizes, shares):
    rows = zip([sizes[0], *sizes], sizes, [0, *shares], shares)
    parts = [(exact(after) - exact(before), Atom(high) if low == high else Uniform(low, high)) for low, high, before, after in rows]
    return Law(f"linear:{_words(sizes)}:{_words(shares)}", parts)


def step(sizes, shares):
    parts = [(exact(after) - exact(before), Atom(size)) for size, before, after in zip(sizes, [0, *shares], shares)]
    return Law(f"step:{_words(sizes)}:{_words(shares)}", parts)


def samples(sizes):
    return Law(f"samples:{_words(sizes)}", [(mp.mpf(sizes.count(size)) / len(sizes), Atom(size)) for size in sorted(set(sizes))])
