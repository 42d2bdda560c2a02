using System.Numerics;
using PsSymbolic.Symbolic;
using Series = System.Collections.Generic.SortedList<PsSymbolic.Symbolic.Rational, PsSymbolic.Symbolic.Expr>;

namespace PsSymbolic.Numeric;

/// <summary>
/// Writes a transform as Σ exp(−d·s)·F_d(s), where no F_d holds a delay. Each term starts at its own d and is smooth after it, so the
/// jumps and kinks that ruin numeric inversion are gone, and only the finitely many d up to the time count. Of the functions, only
/// exp, ln and numeric powers of what varies remain in the terms.
/// </summary>
internal sealed class DelaySeries(Rational window, InversionWork work)
{
    private const int TermLimit = 1000;

    private static readonly Expr I = Expr.Sqrt(-1);

    private readonly Dictionary<Expr, Series> _done = [];

    /// <summary>The terms by delay, complete up to <paramref name="last"/>.</summary>
    public static Series Expand(Expr transform, Rational last, InversionWork work)
    {
        // Every series is kept for a window after its own first term.
        Series series = new DelaySeries(last, work).Of(transform);
        return series.Keys[0].Sign < 0 ? new DelaySeries(last - series.Keys[0], work).Of(transform) : series;
    }

    private static Series Single(Rational delay, Expr part) => new() { [delay] = part };

    private static Expr Sinh(Expr x) => (Expr.Exp(x) - Expr.Exp(-x)) / 2;

    private static Expr Cosh(Expr x) => (Expr.Exp(x) + Expr.Exp(-x)) / 2;

    private static NotComputableException NoTransform(string cause) => new($"The formula is not a Laplace transform: {cause}.");

    /// <summary>The first convergent of the continued fraction that is within 2^−600 of the value, relatively.</summary>
    private static Rational Simplest(Rational value)
    {
        (BigInteger top, BigInteger bottom, BigInteger lastTop, BigInteger lastBottom) = (1, 0, 0, 1);
        for (Rational rest = value; ; rest = (rest - rest.Floor()).Reciprocal())
        {
            (top, bottom, lastTop, lastBottom) = ((rest.Floor() * top) + lastTop, (rest.Floor() * bottom) + lastBottom, top, bottom);
            bool isClose = !top.IsZero && (rest - rest.Floor()).ToDouble() < 1e-180;
            if (rest.IsInteger || isClose || (top * bottom).GetBitLength() > 600)
            {
                return new Rational(top, bottom);
            }
        }
    }

    private Series Of(Expr formula)
    {
        if (_done.TryGetValue(formula, out Series? known))
        {
            return known;
        }

        return _done[formula] = formula switch
        {
            _ when formula is Symbol || !work.Varies(formula) => Single(0, formula),
            Sum(var terms) => Collect(terms.SelectMany(term => Of(term))),
            Product(var factors) => factors.Select(Of).Aggregate(Multiply),
            Power(var value, var exponent) when !work.Varies(exponent) => Raise(Of(value), exponent),
            Power(var value, var exponent) => Of(Expr.Exp(exponent * Expr.Ln(value))),
            FunctionCall(FunctionKind.Exp, [var x]) => Exp(Of(x)),
            FunctionCall(FunctionKind.Ln, [var x]) => Ln(Of(x)),
            FunctionCall(FunctionKind.Sinh, [var x]) => Of(Sinh(x)),
            FunctionCall(FunctionKind.Cosh, [var x]) => Of(Cosh(x)),
            FunctionCall(FunctionKind.Sin, [var x]) => Of(Sinh(I * x) / I),
            FunctionCall(FunctionKind.Cos, [var x]) => Of(Cosh(I * x)),
            FunctionCall(FunctionKind.Tan, [var x]) => Of(Expr.Sin(x) / Expr.Cos(x)),

            // The two logarithms have their cuts where atan has.
            FunctionCall(FunctionKind.Atan, [var x]) => Of(I * (Expr.Ln(1 - (I * x)) - Expr.Ln(1 + (I * x))) / 2),
            RootSum => throw new NotComputableException($"A rootsum that depends on '{work.Variable}' cannot be inverted numerically."),
            _ => throw NoTransform($"abs, min, max, mod and if of '{work.Variable}' are not analytic"),
        };
    }

    private Series Collect(IEnumerable<KeyValuePair<Rational, Expr>> terms)
    {
        var groups = terms.GroupBy(term => term.Key, term => term.Value).ToList();
        Rational last = groups.Min(group => group.Key) + window;
        return Limited(new Series(groups.Where(group => group.Key <= last).ToDictionary(group => group.Key, Expr.Add)));
    }

    private static Series Limited(Series series)
    {
        RequireFew(series.Count);
        return series;
    }

    private static void RequireFew(int delays)
    {
        if (delays > TermLimit)
        {
            throw new LimitExceededException(
                $"Up to this time the transform has more delays than the limit of {TermLimit}. Ask for an earlier one.");
        }
    }

    private Series Multiply(Series left, Series right)
    {
        work.Spend(20.0 * left.Count * right.Count, 64);
        Rational last = left.Keys[0] + right.Keys[0] + window;

        // Distinct delays are counted before any product is formed.
        HashSet<Rational> delays = [];
        foreach (Rational delay in left.Keys)
        {
            delays.UnionWith(right.Keys.Select(other => delay + other).TakeWhile(sum => sum <= last));
            RequireFew(delays.Count);
        }

        return Collect(
            from a in left
            from b in right.TakeWhile(b => a.Key + b.Key <= last)
            select KeyValuePair.Create(a.Key + b.Key, a.Value * b.Value));
    }

    private Series Raise(Series value, Expr exponent)
    {
        (Rational lead, Expr first) = (value.Keys[0], value.Values[0]);
        if (exponent is Number({ IsInteger: true, Sign: > 0 } whole) && value.Count > 1)
        {
            Series half = whole.IsOne ? value : Raise(value, (Rational)(whole / 2).Floor());
            return whole.IsOne ? value : whole.Numerator.IsEven ? Multiply(half, half) : Multiply(Multiply(half, half), value);
        }

        if (!lead.IsZero && exponent is not Number { Value.IsInteger: true })
        {
            throw NoTransform("a root of a delay has branch cuts in every right half-plane");
        }

        // J. C. P. Miller's recurrence for P = Aᵅ: d·a₀·p(d) = Σ (α·δ − (d − δ))·a(δ)·p(d − δ). With one δ it is the binomial series.
        Expr start = Expr.Pow(first, exponent), binomial = 1;
        Series power = Recur(value, start, (series, d) =>
        {
            if (value.Count > 2)
            {
                return Convolve(value, series, d, delta => (exponent * (delta / d)) - (1 - (delta / d))) / first;
            }

            binomial *= (exponent - (series.Count - 1)) / series.Count;
            return binomial * start * Expr.Pow(value.Values[1] / first, series.Count);
        });
        return exponent is Number(var number) ? Shift(power, lead * number) : power;
    }

    // For E = exp(A): d·e(d) = Σ δ·a(δ)·e(d − δ).
    private Series Exp(Series value)
    {
        if (value.Keys[0].Sign < 0)
        {
            throw NoTransform("it has the exponential of a growing exponential");
        }

        value = Collect([.. value, new(0, Expr.Zero)]);
        Rational slope = Slope(value.Values[0]);
        Expr start = Expr.Exp(WithoutSlope(value.Values[0], slope));
        return Shift(Recur(value, start, (series, d) => Convolve(value, series, d, delta => delta / d)), -slope);
    }

    // For L = ln(A): d·a₀·l(d) = d·a(d) − Σ (d − δ)·a(δ)·l(d − δ).
    private Series Ln(Series value) =>
        value.Keys[0].IsZero
            ? Recur(value, Expr.Ln(value.Values[0]), (series, d) =>
                (value.GetValueOrDefault(d, Expr.Zero) - Convolve(value, series, d, delta => 1 - (delta / d))) / value.Values[0])
            : throw NoTransform("the logarithm of a delay has branch cuts in every right half-plane");

    private static Series Shift(Series series, Rational by) => new(series.ToDictionary(term => term.Key + by, term => term.Value));

    /// <summary>A series from delay 0, with a term at each sum of the steps from the first delay of the source to its others.</summary>
    private Series Recur(Series source, Expr start, Func<Series, Rational, Expr> next)
    {
        Series series = Single(0, start);
        Rational[] steps = [.. source.Keys.Skip(1).Select(delay => delay - source.Keys[0])];
        for (SortedSet<Rational> ahead = [.. steps]; ahead.Count > 0 && ahead.Min <= window;)
        {
            work.Spend(20.0 * steps.Length, 64);
            Rational delay = ahead.Min;
            ahead.Remove(delay);
            Limited(series).Add(delay, next(series, delay));
            ahead.UnionWith(steps.Select(step => delay + step));
        }

        return series;
    }

    /// <summary>Σ weight(δ)·a(δ)·p(d − δ) over the steps δ of the source a.</summary>
    private static Expr Convolve(Series source, Series series, Rational delay, Func<Rational, Expr> weight) =>
        Expr.Add(
            from term in source.Skip(1)
            let delta = term.Key - source.Keys[0]
            select series.TryGetValue(delay - delta, out Expr? earlier) ? weight(delta) * term.Value * earlier : Expr.Zero);

    /// <summary>The limit of exponent/s, read off far along the real axis.</summary>
    private Rational Slope(Expr exponent)
    {
        FormulaGraph graph = work.Compile(exponent / work.Variable);
        Ball near = work.EvaluateFar(graph, work.FarLog2 + 500), far = work.EvaluateFar(graph, work.FarLog2 + 1500), change = far - near;
        if (!far.IsUnknown && (!far.IsClearOfZero || far.Size.Log2 < near.Size.Log2 - 0.1))
        {
            return 0;
        }

        return (change.Size + change.Radius).Log2 < far.Size.Log2 - 40 && !far.ImaginaryPart().IsClearOfZero
            ? Simplest(far.Middle.Real.ToRational())
            : throw NoTransform("it has an exponential or sine that grows without bound along or across the right half-plane");
    }

    private Expr WithoutSlope(Expr exponent, Rational slope) =>
        slope.IsZero ? exponent
        : Singularities.Degree(exponent, work) == 1 ? exponent.Substitute(work.Variable, 0)
        : exponent - ((Expr)slope * work.Variable);
}
