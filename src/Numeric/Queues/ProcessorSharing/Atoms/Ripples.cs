using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>What one Fourier series saw.</summary>
/// <param name="Curve">The curve that it gave.</param>
/// <param name="Time">The sojourn time.</param>
/// <param name="Below">The size under which jobs can come and go.</param>
/// <param name="CutOff">The highest angular frequency that it resolved.</param>
/// <param name="Density">The density that it found, which bounds what can be bunched.</param>
/// <param name="Secondary">The atoms, if they could be listed.</param>
/// <param name="AtomsTakenOut">Whether those were subtracted.</param>
internal readonly record struct RippleQuery(
    Curve Curve, double Time, double Below, double CutOff, double Density, SecondaryAtoms Secondary, bool AtomsTakenOut);

/// <summary>
/// The periods with which a sojourn time's distribution may ripple, because many jobs have nearly one size or all sizes
/// are multiples of one step. A Fourier series cut off below such a period gives no sign of it.
/// </summary>
internal sealed class Ripples(LaplaceExponent exponent, WeightedPoint[] all, int found)
{
    private const double LumpWidth = 1.06;
    private const double LumpMass = 0.15;

    private double Step => exponent.ServiceTimes.HasAtoms ? exponent.ServiceTimes.AtomStep : 0;

    private List<(double Period, double Mass, double Blur)> Lumps => field ??= FindLumps();

    /// <summary>The error that the ripples above the cut-off may leave, and the frequency that would resolve the worst.</summary>
    public (double Size, double Frequency) Unseen(RippleQuery query)
    {
        double total = 0, worst = 0, frequency = 0;
        void Count(double period, double tooth)
        {
            if (period < query.Below && 4 * period < query.Time && query.CutOff * period < 3.9 * Math.PI)
            {
                // A tail is off by half a tooth at most, and a density by the tooth spread over its period.
                double size = query.Curve == Curve.Tail ? tooth / 2 : tooth / period;
                total += size;
                (worst, frequency) = size > worst ? (size, 4 * Math.PI / period) : (worst, frequency);
            }
        }

        foreach ((double period, double mass, double blur) in Lumps)
        {
            // Teeth this far out need several such jobs to arrive, or all of them to be found.
            double arrivals = Math.Min(1, Math.Pow(exponent.ArrivalRate * mass * query.Time, 4) / 24);
            double present = Math.Pow(Math.Min(1, exponent.Load), query.Time / period);
            Count(period, query.Density * period * Math.Max(arrivals, present) * Math.Exp(-blur * query.Time / 2));
        }

        // Atoms too many to list count as density, except for a job of a given size among a few fixed ones.
        bool isToldApart = query.Below < query.Time && all.Length <= 16;
        if (Step > 0 && (query.Secondary.IsListed || query.Curve == Curve.Tail || isToldApart))
        {
            // Next to each atom the density jumps, for a job that has only just arrived; that is all that a density sees.
            double tooth = query.Secondary.IsListed
                ? query.Secondary.HeaviestBetween(query.Time - 3 * Step, query.Time + 3 * Step).Weight
                : query.Density * Step;
            double kink = Math.Min(1, 4 * exponent.ArrivalRate * Step * (1 + query.Time / query.Below));

            // Each job found spreads the atoms over a step, which leaves no atom but a fainter ripple.
            double spread = found > 0 && all.Length <= 16 ? query.Density * Step * Math.Pow(0.3, found) : 0;
            Count(Step, Math.Max(spread, query.AtomsTakenOut ? tooth * kink : tooth));
        }

        return (total, frequency);
    }

    /// <summary>
    /// The frequency that resolves every lump of sizes under <paramref name="below"/> whose ripple, at <paramref name="time"/>, may be
    /// more than the share <paramref name="relative"/> of a tail; 0 if there is none.
    /// </summary>
    public double Frequency(double below, double time, double relative) => Lumps
        .Where(lump => lump.Period < below && Math.Exp(-lump.Blur * time / 2) > relative)
        .Select(lump => 4 * Math.PI / lump.Period).DefaultIfEmpty().Max();

    // The rate of the arrivals that put the sojourn time off the multiples of a period.
    private double Blur(double period)
    {
        double inPhase = exponent.ServiceTimes.Transform(new Complex(1e-3, 2 * Math.PI) / period).Value.Magnitude;
        return exponent.ArrivalRate * Math.Max(0, 1 - 1.02 * inPhase);
    }

    private List<(double Period, double Mass, double Blur)> FindLumps()
    {
        var lumps = new List<(double, double, double)>();
        JobSizes law = exponent.ServiceTimes;
        if (law.Rational is not null)
        {
            return lumps;
        }

        double size = Math.Max(law.Least / LumpWidth, 1e-9 * law.Mean), tail = law.Tail(size), stride = 2;
        while (tail > LumpMass)
        {
            double ahead = law.Tail(size * stride);
            if (tail - ahead > LumpMass / 3 && stride > LumpWidth)
            {
                stride = Math.Sqrt(stride);
                continue;
            }

            double mass = tail - ahead > LumpMass / 3 ? tail - law.Tail(size * LumpWidth * LumpWidth) : 0;
            if (mass >= LumpMass)
            {
                // An atom's own teeth are on the step.
                double atomic =
                    all.Where(atom => atom.Position > size && atom.Position <= size * LumpWidth * LumpWidth).Sum(atom => atom.Weight);
                if (mass - atomic >= LumpMass / 2)
                {
                    lumps.Add((size, mass, Blur(size * Math.Sqrt(stride))));
                }

                (size, ahead) = (size * LumpWidth * LumpWidth / stride, tail - mass);
            }

            (size, tail, stride) = (size * stride, ahead, Math.Min(16, stride * stride));
        }

        return lumps;
    }
}
