using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The ripples in the FB queue length. Jobs reach an age y one after another, each y later than the last. So wherever something changes
/// at one age, be it an atom, a knot or the end of the count, the queue keeps the period y for as long as such a chain goes on.
/// </summary>
internal static class AgeRipples
{
    private const int MostAges = 64, FewestPeriods = 6;

    /// <summary>The ripples near <paramref name="time"/> that reach about the tolerance.</summary>
    public static IEnumerable<TimeRipple> Of(LaplaceExponent exponent, int initial, double maxAge, double time, double tolerance)
    {
        JobSizes law = exponent.ServiceTimes;
        double oldest = Math.Min(maxAge, time / FewestPeriods);
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(oldest, 1e-4, atoms);

        // The share of a chain of t/y jobs that an age changes, over that number again.
        (double Age, double Strength)[] ages =
        [
            .. maxAge <= oldest ? [(maxAge, 1.0)] : Array.Empty<(double, double)>(),
            .. atoms.Select(atom => (atom.Position, Math.Min(atom.Position / time, atom.Weight / (law.Tail(atom.Position) + atom.Weight)))),
            .. law.Knots.ToArray().Where(knot => knot <= oldest && law.Tail(knot) > 0).Select(knot => (knot, knot / time * Math.Min(
                1, Math.Abs(law.Density(knot) - law.Density(Math.BitDecrement(knot))) * knot / (2 * Math.PI * law.Tail(knot))))),
        ];
        return ages.OrderByDescending(age => age.Strength).Take(MostAges)
            .Select(age => new TimeRipple(2 * Math.PI / age.Age, age.Strength * Chain(exponent, initial, age.Age, time)))
            .Where(ripple => ripple.Amplitude > tolerance / 10);
    }

    /// <summary>
    /// Chernoff's bound on the part of period y in a busy period of sizes cut at y: the least over q of |h|ⁿ exp(t(Re q − λ + λ|h|)), where
    /// h is the cut size's transform at Im q = 2π/y. Smaller jobs blur the period, and so count by their modulus there.
    /// </summary>
    private static double Chain(LaplaceExponent exponent, int initial, double age, double time)
    {
        List<WeightedPoint> smaller = [];
        exponent.ServiceTimes.Quadrature(0, Math.BitDecrement(age), age / 4, smaller);
        Complex[] turned = [.. smaller.Select(point => point.Weight * FourierSum.Turn(-1, point.Position / age))];
        double reaching = exponent.ServiceTimes.Tail(Math.BitDecrement(age)), least = 0;
        for (int step = -24; step <= 24; step++)
        {
            double q = Math.Sinh(step / 8.0) / age;
            Complex blurred = 0;
            for (int i = 0; i < turned.Length; i++)
            {
                blurred += turned[i] * Math.Exp(-q * smaller[i].Position);
            }

            double cut = blurred.Magnitude + reaching * Math.Exp(-q * age);
            least = Math.Min(least, time * (q - exponent.ArrivalRate * (1 - cut)) + Math.Max(initial, 1) * Math.Log(cut));
        }

        return Math.Exp(least);
    }
}
