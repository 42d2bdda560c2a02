using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A root q of ψ(q) = s, with the sizes' transform there.</summary>
/// <param name="Point">The root; Φ(s) for the one with a positive real part, where the transform's value is the busy period's π(s).</param>
/// <param name="Transform">The sizes' transform at the root.</param>
/// <param name="Slope">ψ′ at the root.</param>
/// <param name="Precision">The relative error of the transform's forms.</param>
internal readonly record struct ExponentRoot(Complex Point, TransformValue Transform, Complex Slope, double Precision = 0);

/// <summary>
/// ψ(q) = s, where ψ(q) = q − λ(1 − β(q)) and β is the transform of the sizes that count: all, or those cut at or below some size.
/// A busy period that starts with the work x has the transform exp(−xq) at its root.
/// </summary>
/// <param name="rate">λ.</param>
/// <param name="idle">1 less the load of those sizes.</param>
/// <param name="mean">Their mean.</param>
/// <param name="precision">The relative error of their transform.</param>
/// <param name="transform">β.</param>
internal sealed class BusyPeriodEquation(double rate, double idle, double mean, double precision, Func<Complex, TransformValue> transform)
{
    /// <summary>The greatest size, which sets how fast β changes.</summary>
    public double Greatest { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// A relative step of Newton's method that is short enough to be the last. The transform follows it by its slope, which leaves an
    /// error of its square; ψ′ keeps one of its own size.
    /// </summary>
    public double LastStep { get; init; } = 2 * Estimate.Epsilon;

    /// <summary>ψ(q), from whichever form of the transform loses no digits there.</summary>
    public Complex Exponent(Complex q, in TransformValue at) =>
        q.Size * mean < 1 ? idle * q + rate * at.Remainder : q - rate * at.Complement;

    public Complex Slope(in TransformValue at) => idle + rate * at.Slope;

    /// <summary>The point s = ψ(q) of a real q, and the transform there; NaN left of the least ψ, where busy periods diverge.</summary>
    public (double Point, TransformValue Transform) Real(double q)
    {
        TransformValue at = transform(q);
        return (Slope(at).Real > 0 ? Exponent(q, at).Real : double.NaN, at);
    }

    /// <summary>
    /// The roots at ascending points of a line, each found from the one before. Where Re s is not above 0, they lie right of
    /// <paramref name="floor"/>, the root of a real point further left.
    /// </summary>
    public ExponentRoot[] Roots(ReadOnlySpan<Complex> s, double floor = 0)
    {
        var roots = new ExponentRoot[s.Length];
        Complex slope = 0, earlier = 0;
        for (int k = 0; k < s.Length; k++)
        {
            // Adams and Bashforth's step along dq/ds = 1/ψ′. The root lies within 2λ of s.
            double least = s[k].Real > 0 ? s[k].Real : floor;
            Complex guess = k == 0 ? double.NaN : roots[k - 1].Point + (s[k] - s[k - 1]) * (k == 1 ? slope : 1.5 * slope - 0.5 * earlier);
            guess = guess.Real >= least && Elementary.Norm(guess - s[k]) <= 4 * rate * rate ? guess : FirstGuess(s[k], least);
            roots[k] = Root(s[k], guess, least)
                ?? throw new NotComputableException("The busy-period equation of this size law could not be solved to working accuracy.");
            (earlier, slope) = (slope, Elementary.Reciprocal(roots[k].Slope));
        }

        return roots;
    }

    /// <summary>The root right of a <paramref name="floor"/> past which Re ψ′ &gt; 0, if there is one, from a start on that side.</summary>
    /// <remarks>The map q → s + λ(1 − β(q)) draws that half-plane toward the root.</remarks>
    public ExponentRoot? Root(Complex s, Complex q, double floor)
    {
        if (Newton.Solve(Try(s, q, floor), mostSteps: 2000) is not { } last)
        {
            return null;
        }

        (TransformValue at, Complex slope) = (last.Transform, Slope(last.Transform));
        double spread = 1 + Math.Min(1, s.Size / last.Point.Size) / slope.Size;
        if (!last.IsLast)
        {
            return new(last.Point, at, slope, spread * precision * last.Miss / last.RoundOff);
        }

        Complex change = (mean - at.Slope) * last.Step;
        at = new(at.Value + change, at.Complement - change, at.Remainder - at.Slope * last.Step, at.Slope);
        return new(last.Point - last.Step, at, slope, spread * (precision + Math.Pow(Math.Min(last.Reach, LastStep), 2)));
    }

    private Trial Try(Complex s, Complex q, double floor)
    {
        TransformValue at = transform(q);
        Complex miss = Exponent(q, at) - s, step = miss * Elementary.Reciprocal(Slope(at));
        double roundOff = precision * (s.Size + rate * Math.Min(at.Remainder.Size, at.Complement.Size));
        double reach = step.Size * Math.Max(1 / q.Size, Math.Min(Greatest, 8 / Math.Abs(q.Real)));
        return new(this, s, floor, q, at, step, reach, miss.Size, roundOff);
    }

    private Complex Map(Complex s, in TransformValue at) => s + rate * at.Complement;

    // Near 0, ψ is about (1 − ρ)q + ρ E S q²/2.
    private Complex FirstGuess(Complex s, double floor)
    {
        Complex near = idle > 0 ? 2 * s / (idle + Complex.Sqrt(idle * idle + 2 * (1 - idle) * mean * s)) : double.NaN;
        return near.Real > Math.Max(floor, 0) && s.Size * mean < 1 ? near
            : s.Real >= 0 ? s + rate * Math.Min(1, 1 - idle)
            : new(Math.Max(s.Real, floor / 2), s.Imaginary);
    }

    /// <summary>The equation at one q. The reach is the step over the distance in which β changes.</summary>
    private readonly record struct Trial(
        BusyPeriodEquation Equation, Complex S, double Floor, Complex Point, TransformValue Transform, Complex Step, double Reach,
        double Miss, double RoundOff) : INewtonTrial<Trial>
    {
        public bool IsLast => Reach <= Equation.LastStep || Miss <= RoundOff || Step.Size <= 2 * Estimate.Epsilon * Point.Size;

        public Trial? Stepped(double share) => At(Point - Step * share);

        public Trial? Mapped() => At(Equation.Map(S, Transform));

        private Trial? At(Complex q) => q.Real >= Floor ? Equation.Try(S, q, Floor) : null;
    }
}
