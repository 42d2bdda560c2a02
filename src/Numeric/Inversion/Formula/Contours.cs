using System.Collections.Concurrent;
using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// The inversion methods, at any precision: each aims at a number of digits, and works with enough more that round-off,
/// which the balls carry, stays below that.
/// </summary>
internal static class Contours
{
    // Nodes and weights do not depend on the transform or the time, and there are only a few counts of digits.
    private static readonly ConcurrentDictionary<int, (Ball Node, Ball Weight)[]> TalbotRules = new();

    /// <summary>The fixed Talbot method (Abate and Valkó, 2004), moved right by <paramref name="abscissa"/>.</summary>
    public static Ball Talbot(Func<Ball, Ball> transform, Rational time, double abscissa, int digits)
    {
        Ball t = Ball.From(time, Precision(digits)), sum = 0;
        foreach ((Ball node, Ball weight) in TalbotRules.GetOrAdd(digits, TalbotRule))
        {
            sum += weight * transform((node / t) + abscissa);
        }

        return (sum * Ball.Exp(abscissa * t) / t).RealPart();
    }

    /// <summary>
    /// Euler's method (Abate and Whitt, 1995): the trapezoidal rule on Bromwich's line, f(t) ≈ (exp(σt)/t)·Σ′ (−1)ᵏ Re F(σ + ikπ/t),
    /// whose aliasing is exp(−2σt)·f(3t). It takes <paramref name="cycles"/> terms to pass the singularities, and then the binomial
    /// average of the last partial sums.
    /// </summary>
    public static Ball Euler(Func<Ball, Ball> transform, Rational time, double abscissa, int digits, int cycles)
    {
        int order = Order(digits), precision = Precision(digits);
        Ball t = Ball.From(time, precision), step = (Ball.Pi(precision) / t).Turn(), line = abscissa + (digits * Math.Log(10) / 2 / t);
        Ball partial = 0, average = 0;
        BigInteger binomial = 1;
        for (int k = 0, averaged = -cycles - order; averaged <= order; k++, averaged++)
        {
            partial += transform(line + (step * k)).RealPart() * (k == 0 ? 0.5 : k % 2 == 0 ? 1 : -1);
            if (averaged >= 0)
            {
                average += partial * Ball.From(new Rational(binomial, BigInteger.One << order), precision);
                binomial = binomial * (order - averaged) / (averaged + 1);
            }
        }

        return average * Ball.Exp(line * t) / t;
    }

    /// <summary>The bits that a method works with.</summary>
    public static int Precision(int digits) => (int)(Order(digits) * Math.Log2(10)) + 64;

    /// <summary>Talbot's and Euler's methods both give 0.6 digits an order, and need a digit of precision for each.</summary>
    private static int Order(int digits) => (int)(1.7 * digits);

    // s·t = r·θ(cot θ + i) at θ = kπ/M with r = 2M/5, and the weight is (2/5)·exp(s·t)·(1 + i(θ + (θ cot θ − 1) cot θ)).
    private static (Ball Node, Ball Weight)[] TalbotRule(int digits)
    {
        int order = Order(digits), precision = Precision(digits);
        Ball share = Ball.From(new Rational(2, 5), precision), radius = share * order;
        var rule = new (Ball, Ball)[order];
        rule[0] = (radius, share * Ball.Exp(radius) * 0.5);
        for (int k = 1; k < order; k++)
        {
            Ball angle = Ball.Pi(precision) * k / order, turn = Ball.Exp(angle.Turn()), cot = turn.RealPart() / turn.ImaginaryPart();
            Ball node = radius * angle * (cot + ((Ball)1).Turn());
            rule[k] = (node, share * Ball.Exp(node) * (1 + (angle + (((angle * cot) - 1) * cot)).Turn()));
        }

        return rule;
    }
}
