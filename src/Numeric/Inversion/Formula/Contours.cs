using System.Collections.Concurrent;
using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// The inversion methods, at any precision: nodes to choose, and ways to combine the values. Each aims at a number of digits, and
/// works with enough more that round-off, which the balls carry, stays below that.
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
    /// The terms of the trapezoidal rule on Bromwich's line, f(t) ≈ (exp(σt)/t)·Σ′ (−1)ᵏ Re F(σ + ikπ/t), whose aliasing is
    /// exp(−2σt)·f(3t). There are <paramref name="cycles"/> of them to pass the singularities, and then enough for the acceleration.
    /// </summary>
    public static Ball[] Line(Func<Ball, Ball> transform, Rational time, double abscissa, int digits, int cycles)
    {
        Ball t = Ball.From(time, Precision(digits)), step = (Ball.Pi(Precision(digits)) / t).Turn();
        Ball line = abscissa + (digits * Math.Log(10) / 2 / t), scale = Ball.Exp(line * t) / t;
        var terms = new Ball[cycles + (2 * Order(digits)) + 1];
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] = transform(line + (step * k)) * (k == 0 ? scale * 0.5 : k % 2 == 0 ? scale : -scale);
        }

        return terms;
    }

    /// <summary>The binomial average of the last partial sums (Abate and Whitt, 1995).</summary>
    public static Ball Euler(Ball[] terms, int digits)
    {
        int order = Order(digits);
        Ball partial = Sum(terms.AsSpan(..^(order + 1))), average = 0;
        BigInteger binomial = 1;
        for (int k = 0; k <= order; k++)
        {
            partial += terms[terms.Length - order - 1 + k].RealPart();
            average += partial * Ball.From(new Rational(binomial, BigInteger.One << order), Precision(digits));
            binomial = binomial * (order - k) / (k + 1);
        }

        return average;
    }

    /// <summary>
    /// Sums the last terms as a continued fraction, by the quotient-difference algorithm (de Hoog, Knight and Stokes, 1982). Balls would
    /// swell in it, so its round-off shows only in the comparison with the next step.
    /// </summary>
    public static Ball DeHoog(Ball[] terms, int digits)
    {
        Span<Ball> tail = terms.AsSpan(^((2 * digits) + 1)..);
        BigComplex[] q = new BigComplex[tail.Length - 1], e = new BigComplex[tail.Length];
        for (int i = 0; i < q.Length; i++)
        {
            if (!tail[i].IsClearOfZero)
            {
                return Ball.Unknown;
            }

            q[i] = tail[i + 1].Middle / tail[i].Middle;
        }

        // The convergents A/B of a₀/(1 − q₁/(1 − e₁/(1 − q₂/…))).
        (BigComplex top, BigComplex lastTop, BigComplex bottom, BigComplex lastBottom) = (tail[0].Middle, 0, 1, 1);
        void Extend(BigComplex d) => (top, lastTop, bottom, lastBottom) = (top - (d * lastTop), top, bottom - (d * lastBottom), bottom);

        for (int length = q.Length - 1; length > 0; length -= 2)
        {
            for (int i = 0; i < length; i++)
            {
                e[i] = q[i + 1] - q[i] + e[i + 1];
            }

            Extend(q[0]);
            Extend(e[0]);
            if (Array.Exists(e[..length], value => value.IsZero))
            {
                break;
            }

            for (int i = 0; i < length - 1; i++)
            {
                q[i] = q[i + 1] * e[i + 1] / e[i];
            }
        }

        return bottom.IsZero ? Ball.Unknown : Sum(terms.AsSpan(..^tail.Length)) + Ball.Exactly((top / bottom).Real);
    }

    /// <summary>The bits that a method works with.</summary>
    public static int Precision(int digits) => (int)(Order(digits) * Math.Log2(10)) + 64;

    /// <summary>Talbot's and Euler's methods both give 0.6 digits an order, and need a digit of precision for each.</summary>
    private static int Order(int digits) => (int)(1.7 * digits);

    private static Ball Sum(Span<Ball> terms)
    {
        Ball sum = 0;
        foreach (Ball term in terms)
        {
            sum += term.RealPart();
        }

        return sum;
    }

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
