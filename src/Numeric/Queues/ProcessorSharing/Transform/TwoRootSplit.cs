using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Splits for a long job among many of one size d, for any s. The roots of ψ(q) = s are s + λ + W/d, over the branches of Lambert's
/// W at x = −λd exp(−(s + λ)d). Each term is in proportion to |W|^(−u/d), so only the two that meet at x = −1/e count.
/// </summary>
internal sealed class TwoRootSplit(Component component, double service) : ISplitSource
{
    /// <summary>The least u/d at which the other roots are under round-off.</summary>
    public const double LeastRatio = 20;

    private LaplaceExponent Exponent => component.Exponent;

    private double Size => Exponent.MeanService;

    public void Evaluate(ReadOnlySpan<Complex> s, Span<Split> splits, Span<Doubt> doubts)
    {
        (var first, var second) = (new ExponentRoot[s.Length], new ExponentRoot[s.Length]);
        var paired = new bool[s.Length];
        for (int k = 0; k < s.Length; k++)
        {
            // Near the branch point W = −1 ± p − p²/3 ± 11p³/72 …, with p² = 2(1 + ex).
            Complex x = -Exponent.Load * Complex.Exp(-s[k] * Size - Exponent.Load), p = Complex.Sqrt(2 * (1 + Math.E * x));
            Complex even = -1 - p * p / 3, odd = p * (1 + 11 * p * p / 72);
            paired[k] = p.Magnitude < 1.25;
            first[k] = Root(s[k], paired[k] ? even + odd : x / (1 + x));
            second[k] = paired[k] ? Root(s[k], even - odd) : first[k];
        }

        Complex[] weights = component.Weights(s, first), others = component.Weights(s, second);
        for (int k = 0; k < s.Length; k++)
        {
            Complex lag = Exponent.ArrivalRate * first[k].Transform.Complement;
            Complex rest = paired[k] ? others[k] * Complex.Exp(second[k].Point * service) : 0;

            // ψ′ is 1 + W. The branches left out have |W| above 7, or above 2 where the second is.
            double dropped = 10 * Math.Pow((first[k].Slope - 1).Magnitude / (paired[k] ? 7 : 2), service / Size);
            double noise = paired[k] ? (Drift(s[k], second[k]) + Estimate.Epsilon * s[k].Size * service) * rest.Size : 0;
            splits[k] = Split.Of(s[k], lag, weights[k], rest, service, Drift(s[k], first[k]) + dropped, noise);
        }
    }

    // The round-off of u times the lag, and what the rounding of s does to it.
    private double Drift(Complex s, in ExponentRoot root) => 2 * Estimate.Epsilon
        * (4 + (s.Size * (1 / root.Slope - 1).Size + Exponent.ArrivalRate * root.Transform.Complement.Size) * service);

    // Newton's method, a whole number of periods 2πi/d closer to 0, where ψ keeps its digits in heavy traffic.
    private ExponentRoot Root(Complex s, Complex branch)
    {
        var periods = new Complex(0, 2 * Math.PI / Size * Math.Round(s.Imaginary * Size / (2 * Math.PI)));
        Complex q = s - periods + Exponent.ArrivalRate + branch / Size;
        TransformValue at = TransformValue.OfPoint(q, Size);
        for (int iteration = 0, last = 30; iteration < last; iteration++)
        {
            Complex step = (Exponent.At(q, at) - (s - periods)) / Exponent.Slope(at);
            last = step.Size < 1e-6 * Math.Min(q.Size, Exponent.Slope(at).Size / Size) ? Math.Min(last, iteration + 3) : last;
            q -= step;
            at = TransformValue.OfPoint(q, Size);
        }

        return new ExponentRoot(q + periods, at with { Remainder = at.Remainder + periods * Size }, Exponent.Slope(at));
    }
}
