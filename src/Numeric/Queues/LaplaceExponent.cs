using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A root q of ψ(q) = s, with the size law's transform there.</summary>
/// <param name="Point">The root; Φ(s) for the one with a positive real part, where the transform's value is the busy period's π(s).</param>
/// <param name="Transform">The size law's transform at the root.</param>
/// <param name="Slope">ψ′ at the root.</param>
internal readonly record struct ExponentRoot(Complex Point, TransformValue Transform, Complex Slope);

/// <summary>ψ(q) = q − λ + λβ(q), the Laplace exponent of the work served less the work arrived, and its inverse Φ.</summary>
internal sealed class LaplaceExponent
{
    /// <param name="arrivalRate">λ.</param>
    /// <param name="serviceTimes">The law whose transform is β.</param>
    /// <param name="idle">1 − ρ to its last digit, where that is known.</param>
    public LaplaceExponent(double arrivalRate, JobSizes serviceTimes, double? idle = null)
    {
        ArrivalRate = arrivalRate;
        ServiceTimes = serviceTimes;
        MeanService = serviceTimes.Mean;

        // A load given as exactly 1 comes back from load/mean · mean a few ulps off.
        double load = Require.Positive(arrivalRate * MeanService, "load");
        load = idle < 0.5 ? 1 - idle.Value : load;
        (Load, Idle) = Math.Abs(load - 1) <= 4 * Estimate.Epsilon ? (1, 0) : (load, idle ?? 1 - load);
        double rounding = serviceTimes.Kind == LawKind.Exact ? 2 * Estimate.Epsilon : serviceTimes.Precision;
        IdlePrecision = Estimate.Epsilon + (idle is null || Idle == 0 ? rounding * Load / Math.Abs(Idle) : 0);
    }

    public double ArrivalRate { get; }

    public JobSizes ServiceTimes { get; }

    public double MeanService { get; }

    public double Load { get; }

    /// <summary>1 − ρ, which may have more digits than <see cref="Load"/> leaves it.</summary>
    public double Idle { get; }

    /// <summary>The relative error of <see cref="Idle"/>, which the rounding of the inputs alone causes.</summary>
    public double IdlePrecision { get; }

    /// <summary>ψ(q), from whichever form of the transform loses no digits there.</summary>
    public Complex At(Complex q, in TransformValue transform) => q.Size * MeanService < 1
        ? Idle * q + ArrivalRate * transform.Remainder
        : q - ArrivalRate * transform.Complement;

    public Complex Slope(in TransformValue transform) => Idle + ArrivalRate * transform.Slope;

    /// <summary>Φ(s) for Re s &gt; 0, or for s = 0 in overload.</summary>
    public ExponentRoot Root(Complex s) => Root(s, s + ArrivalRate);

    /// <summary>Φ at neighbouring points, each found from the one before.</summary>
    public void Roots(ReadOnlySpan<Complex> s, Span<ExponentRoot> roots)
    {
        for (int k = 0; k < s.Length; k++)
        {
            roots[k] = k == 0 ? Root(s[0]) : Root(s[k], roots[k - 1].Point + (s[k] - s[k - 1]) / roots[k - 1].Slope);
        }
    }

    /// <summary>
    /// The root right of a <paramref name="floor"/> past which Re ψ′ &gt; 0, if there is one, from a start on that side.
    /// </summary>
    /// <remarks>
    /// Newton's method. The map q → s + λ(1 − β(q)) draws that half-plane toward the root, so a step that leaves it, or that does not
    /// help, gives way to a shorter one and then to that map.
    /// </remarks>
    public ExponentRoot? Root(Complex s, Complex start, double floor)
    {
        Complex q = start;
        TransformValue transform = ServiceTimes.Transform(q);
        for (int iteration = 0; iteration < 2000; iteration++)
        {
            Complex miss = At(q, transform) - s, slope = Slope(transform), step = miss / slope;
            double noise = 2 * ServiceTimes.Precision * (s.Magnitude + Math.Min(Load, 1) * (q * slope).Magnitude);
            if (miss.Magnitude <= noise || step.Magnitude <= 2 * Estimate.Epsilon * q.Magnitude)
            {
                return Polished(q, transform, step);
            }

            bool improved = false;
            for (int halving = 0; halving < 6 && !improved; halving++, step /= 2)
            {
                Complex next = q - step;
                if (next.Real >= floor)
                {
                    TransformValue there = ServiceTimes.Transform(next);
                    improved = (At(next, there) - s).Magnitude < miss.Magnitude;
                    (q, transform) = improved ? (next, there) : (q, transform);
                }
            }

            if (!improved && miss.Magnitude <= 1e3 * noise)
            {
                return new ExponentRoot(q, transform, slope);
            }

            if (!improved)
            {
                bool leaves = (q - miss / slope).Real < floor;
                q = s + ArrivalRate * transform.Complement;
                if (floor != s.Real && (leaves || q.Real < floor))
                {
                    return null;
                }

                transform = ServiceTimes.Transform(q);
            }
        }

        return null;
    }

    // Φ(s) is the only root with Re q ≥ Re s, and lies within λ of s + λ.
    private ExponentRoot Root(Complex s, Complex guess) =>
        Root(s, guess.Real >= s.Real && (guess - s - ArrivalRate).Magnitude <= ArrivalRate ? guess : s + ArrivalRate, s.Real)
        ?? throw new NotComputableException("The busy-period equation of this size law could not be solved to working accuracy.");

    // The last step is at the level of round-off, so the transform follows it by its own slope.
    private ExponentRoot Polished(Complex q, TransformValue transform, Complex step)
    {
        Complex change = (MeanService - transform.Slope) * step;
        return new ExponentRoot(
            q - step,
            new TransformValue(
                transform.Value + change, transform.Complement - change, transform.Remainder - transform.Slope * step, transform.Slope),
            Slope(transform));
    }
}
