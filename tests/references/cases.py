"""The seeded questions. Each kind of law meets each discipline; the seed picks parameters, loads, sizes and units."""

import random

import laws
from job import Job

DISCIPLINES = ("ps", "fb", "fcfs", "srpt", "lcfs")


def short(number, digits=3):
    return float(f"{number:.{digits}g}")


class Draw(random.Random):
    def between(self, low, high):
        return short(self.uniform(low, high))

    def decades(self, low, high):
        return short(10 ** self.uniform(low, high))

    def any_load(self, nines):
        return self.choice([self.decades(-6, -1), 1 - 10.0 ** -self.randint(2, nines), self.between(0.1, 0.9), self.between(0.5, 0.95)])

    def table(self, make, first):
        """Sizes that are multiples of 1/2, and most of the jobs small."""
        sizes = [first, *sorted(self.sample([n / 2 for n in range(int(2 * first) + 1, 8)], 3))]
        shares = sorted(round(self.uniform(0.1, 0.97) ** 0.5, 2) for _ in range(3))
        return make(sizes, [0 if make is laws.linear else round(shares[0] / 2, 3), *shares[:2], 1])

    def law(self, kind):
        """A law of this kind with a mean near 1."""
        return {
            "exp": lambda: laws.exp(self.between(0.5, 2)),
            "det": lambda: laws.det(self.choice([0.5, 1, 1.5])),
            "erlang": lambda: laws.erlang(self.randint(2, 8), 1),
            "erlang 20": lambda: laws.erlang(self.randint(20, 40), 1),
            "erlang 100": lambda: laws.erlang(self.randint(70, 100), 1),
            "hyperexp": lambda: laws.hyperexp(1, self.between(1.2, 5)),
            "ph": lambda: laws.coxian(self.between(2, 4), self.between(0.5, 2), self.between(0.5, 1.5)),
            "gamma": lambda: laws.gamma(self.between(0.5, 3.5), 1),
            "uniform": lambda: laws.uniform(self.choice([0, 1]), 2),
            "narrow": lambda: laws.uniform(0.9, 1.1),
            "pareto": lambda: laws.pareto(self.between(2.7, 3.9), 1),
            "heavy": lambda: laws.pareto(self.between(1.6, 1.95), 1),
            "bounded": lambda: laws.pareto(self.between(0.5, 0.95), 1, self.randint(3, 9)),
            "lomax": lambda: laws.lomax(self.between(3.1, 3.9), 2),
            "lognormal": lambda: laws.lognormal(0, self.between(0.3, 1.3)),
            "weibull": lambda: laws.weibull(self.between(0.6, 2.5), 1),
            "lst": lambda: laws.gamma_by_transform(self.choice([1.5, 2.5]), 0.5),
            "delayed": lambda: laws.delayed_by_transform(0.5, self.between(0.3, 1)),
            "two sizes": lambda: laws.mix(0.7, laws.det(0.5), laws.det(self.randint(2, 4))),
            "mixed": lambda: laws.mix(0.6, laws.exp(self.between(0.5, 1)), laws.det(1)),
            "rare": lambda: laws.mix(0.999999, laws.exp(1), laws.exp(self.between(20, 90))),
            "linear": lambda: self.table(laws.linear, self.choice([0, 0.5])),
            "whole linear": lambda: laws.linear([0, 1, 2, 4], [0, self.between(0.5, 0.7), self.between(0.8, 0.95), 1]),
            "linear with atoms": lambda: laws.linear([0.5, 1, 1, 2.5], [0.1, self.between(0.3, 0.5), self.between(0.6, 0.8), 1]),
            "step": lambda: self.table(laws.step, 0.5),
            "samples": lambda: laws.samples([self.randint(1, 7) / 2 for _ in range(8)]),
        }[kind]()


LIGHT = ["exp", "det", "erlang", "erlang 100", "ph", "uniform", "narrow", "bounded", "delayed", "two sizes", "mixed"]
TABLES = ["linear", "linear with atoms", "step", "samples"]
OTHERS = ["hyperexp", "gamma", "pareto", "heavy", "lomax", "lognormal", "weibull", "lst", "rare"]


def highest_order(kind, is_random, discipline):
    """The highest moment that is finite, with room to spare, for a law with a power tail."""
    moments_of_law = {"pareto": 2, "lomax": 2, "heavy": 1}.get(kind, 9)
    return moments_of_law - 1 if discipline == "fcfs" else moments_of_law if is_random or discipline == "lcfs" else 9


def moment_cases():
    """Jobs, and the highest order to ask of each."""
    for discipline in DISCIPLINES:
        for kind in LIGHT + TABLES + OTHERS:
            draw = Draw(f"moments {discipline} {kind}")
            law = draw.law(kind)
            for found in [None, int(draw.decades(0, 3)) - 1] if discipline == "ps" else [None]:
                load, size = draw.any_load(4 if discipline == "srpt" else 9), draw.choice([draw.decades(-6, 6), draw.decades(-1, 1)])
                if discipline == "ps":
                    size = sharing_size(draw, law, kind, size)
                    load = load if law.has_transform else draw.between(0.1, 0.95)
                    load = draw.between(1, 2) if found is not None and size < 10 and draw.random() < 0.4 else load
                if order := min(draw.choice([2, 2, 3, 6]), highest_order(kind, False, discipline)):
                    yield Job(discipline, law, load, size, found), order
                order = min(2 if discipline in ("ps", "fb", "srpt") else 4, highest_order(kind, True, discipline))
                if order and (discipline != "ps" or kind not in OTHERS):
                    yield Job(discipline, law, draw.between(0.05, 0.95) if discipline == "ps" else draw.any_load(3), None, found), order


def sharing_size(draw, law, kind, size):
    """A size that the routes of PS reach: midway between kinks unless it is far from them all, and moderate without a transform."""
    if not law.has_transform or kind in ("erlang 100", "narrow"):
        size = draw.between(0.3, 1.5 if law.has_transform else 5)
    if law.lattice and law.lattice / 2 <= size < 100 * law.knots[-1]:
        size = short(law.lattice * (min(int(size / law.lattice), 12) + 0.5), 6)
    return size


# Kinds of law whose whole distribution is asked for: under every discipline, and then under one each.
SIZED = ["exp", "erlang 20", "erlang 100", "narrow", "linear", "step"]
RANDOM = ["exp", "erlang 20", "erlang 100", "narrow", "whole linear", "step"]
MORE_SIZED = {
    "ps": ["hyperexp", "gamma", "pareto", "weibull", "lognormal", "mixed", "samples", "lst"],
    "fb": ["det", "hyperexp", "gamma", "uniform", "mixed", "heavy"],
    "fcfs": ["erlang", "samples", "two sizes"],
    "srpt": ["hyperexp", "uniform", "lomax", "linear with atoms", "two sizes"],
    "lcfs": ["hyperexp", "pareto", "lognormal", "mixed"],
}
MORE_RANDOM = {
    "ps": ["ph", "hyperexp", "lognormal", "lomax", "heavy", "gamma", "samples", "linear with atoms"],
    "fb": ["erlang", "hyperexp", "samples", "linear with atoms"],
    "fcfs": ["gamma", "hyperexp", "lognormal", "lomax", "ph", "uniform", "weibull", "lst", "delayed", "mixed", "linear"],
    "srpt": ["hyperexp", "uniform", "samples", "linear with atoms"],
    "lcfs": ["hyperexp", "weibull", "lomax", "linear with atoms"],
}


def inverted_cases():
    for discipline in DISCIPLINES:
        for kind in SIZED + MORE_SIZED[discipline]:
            draw = Draw(f"sized {discipline} {kind}")
            law = draw.law(kind)
            size = draw.choice([1, 1.1] if kind == "narrow" else [1, 2] if law.lattice else [draw.between(0.9, 3)])
            if not (discipline == "lcfs" and law.is_discrete):
                yield Job(discipline, law, draw.between(0.3, 0.6 if kind == "narrow" else 0.85), size)
        for kind in RANDOM + MORE_RANDOM[discipline]:
            draw = Draw(f"random {discipline} {kind}")
            law, is_cheap = draw.law(kind), discipline in ("fcfs", "lcfs") and kind in ("exp", "hyperexp", "linear", "erlang 20")
            if not (discipline == "lcfs" and law.is_discrete):
                yield Job(discipline, law, draw.between(0.9, 0.99) if is_cheap else draw.between(0.3, 0.5 if kind == "narrow" else 0.7))
    draw = Draw("found")
    for kind, size in [("exp", 1.5), ("hyperexp", 0.7), ("samples", 2), ("pareto", 2), ("hyperexp", None), ("samples", None)]:
        yield Job("ps", draw.law(kind), draw.between(0.4, 1.3), size, draw.randint(0, 3))
    for discipline in ("ps", "fb", "srpt", "lcfs"):
        yield Job(discipline, draw.law("erlang"), draw.decades(-3, -2), draw.between(1, 3))
        yield Job(discipline, draw.law("exp"), draw.between(0.5, 0.8), draw.between(15, 30))
    for discipline in ("fb", "srpt"):
        yield Job(discipline, laws.exp(1), draw.between(1.1, 1.4), draw.between(0.5, 0.9))
