namespace PsSymbolic.Numeric;

/// <summary>
/// Atoms and densities from a tail that is right at and next to its jumps, for a time on a lattice whose atoms are too many to list.
/// </summary>
/// <param name="tail">The tail at a time, to nearly all digits.</param>
/// <param name="origin">The first point of the lattice.</param>
/// <param name="spacing">Its spacing.</param>
internal sealed class TailDifferences(Func<double, Estimate> tail, double origin, double spacing)
{
    private const string Method = "differences of the tail";

    public Estimate Atom(double time)
    {
        if (LatticeFold.Fraction(time, spacing, origin) > 0)
        {
            return Estimate.Exact(0);
        }

        Estimate after = tail(time), before = Extrapolation.To(time, tail, time - 1e-4 * spacing, -1e-4 * spacing, 4);
        return new Estimate(before.Value - after.Value, before.Error + after.Error, Method);
    }

    /// <summary>The density, just after a jump if the time is on one.</summary>
    public Estimate Density(double time)
    {
        Estimate here = tail(time);
        double step = spacing * (LatticeFold.Fraction(time, spacing, origin) < 0.5 ? 0.005 : -0.005);
        Estimate Slope(double distance)
        {
            Estimate there = tail(time + distance);
            distance = time + distance - time;
            return new Estimate((here.Value - there.Value) / distance, (here.Error + there.Error) / Math.Abs(distance), Method);
        }

        return Extrapolation.To(0, Slope, [step, 4 * step, 9 * step, 16 * step, 25 * step, 36 * step]);
    }
}
