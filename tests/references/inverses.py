"""Pairs from tables of Laplace transforms: the transform's text in a and b, and its inverse as a function of t, a and b."""

from mpmath import besseli, besselj, cos, erfc, euler, exp, factorial, floor, fsum, log, pi, sin, sqrt


def _steps(t, a):
    return range(int(floor(t / a)) + 1)


PAIRS = [
    ("(1-exp(-{a}*s))^3/s^3", lambda t, a, b: fsum(c * max(t - k * a, 0) ** 2 / 2 for k, c in enumerate([1, -3, 3, -1])) * (t < 3 * a)),
    (
        "(s+{a}+{b}-sqrt((s+{a}+{b})^2-4*{a}*{b}))/(2*{a})",
        lambda t, a, b: sqrt(b / a) * exp(-(a + b) * t) * besseli(1, 2 * t * sqrt(a * b)) / t,
    ),
    ("(s+{a})^(-4)", lambda t, a, b: t**3 * exp(-a * t) / 6),
    ("1/(s+{a})^28", lambda t, a, b: t**27 * exp(-a * t) / factorial(27)),
    ("(sinh({a}*s/2)/cosh({a}*s/2))/s^2", lambda t, a, b: a - abs(t % (2 * a) - a)),
    ("-ln(s)/s", lambda t, a, b: log(t) + euler),
    ("1/((s^2+{a}^2)*(s^2+{b}^2))", lambda t, a, b: (sin(a * t) / a - sin(b * t) / b) / (b**2 - a**2)),
    ("1/(s*(1+exp(-{a}*s)))", lambda t, a, b: 1 - floor(t / a) % 2),
    (
        "1/(s*cosh({a}*sqrt(s)))",
        lambda t, a, b: 2 * fsum((-1) ** k * erfc((2 * k + 1) * a / (2 * sqrt(t))) for k in range(int(10 * sqrt(t) / a) + 2)),
    ),
    ("1/(s+{b}*exp(-{a}*s))", lambda t, a, b: fsum((-b * (t - k * a)) ** k / factorial(k) for k in _steps(t, a))),
    ("1/(s^3-{a}^3)", lambda t, a, b: (exp(a * t) - 2 * exp(-a * t / 2) * sin(sqrt(3) * a * t / 2 + pi / 6)) / (3 * a**2)),
    ("1/(sqrt(s)*(sqrt(s)+{a}))", lambda t, a, b: exp(a**2 * t) * erfc(a * sqrt(t))),
    ("1/sqrt(s^2+{a}^2)", lambda t, a, b: besselj(0, a * t)),
    ("atan({a}/s)", lambda t, a, b: sin(a * t) / t),
    ("exp(-{a}*sqrt(s))/s", lambda t, a, b: erfc(a / (2 * sqrt(t)))),
    ("exp(-{a}*sqrt(s^2+{b}^2))/sqrt(s^2+{b}^2)", lambda t, a, b: besselj(0, b * sqrt(t**2 - a**2)) if t > a else 0),
    ("exp({a}/s)/s^(3/2)", lambda t, a, b: (exp(2 * sqrt(a * t)) - exp(-2 * sqrt(a * t))) / (2 * sqrt(pi * a))),
    ("ln((s+{b})/(s+{a}))", lambda t, a, b: (exp(-a * t) - exp(-b * t)) / t),
    ("ln(1+{a}^2/s^2)", lambda t, a, b: 2 * (1 - cos(a * t)) / t),
    ("s/(s^2+{a}^2)^2", lambda t, a, b: t * sin(a * t) / (2 * a)),
]
