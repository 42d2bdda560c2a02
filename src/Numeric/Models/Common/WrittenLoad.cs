using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// 1 − ρ from the numbers as they were written. The double nearest to 0.999999999 has only seven digits of it, and so would every
/// answer. Each method gives null where the numbers do not settle it.
/// </summary>
internal static class WrittenLoad
{
    /// <summary>Further from 1 than this, the rounding of the load costs no digit that is promised.</summary>
    private const double Near = 1e-3;

    private const double Places = 1e13;

    /// <summary>For a load that was given. One with more than 13 places has been rounded on its way here.</summary>
    public static double? Idle(double load) =>
        Math.Round(load * Places) is var whole && whole / Places == load && load < 2 ? (Places - whole) / Places : null;

    /// <summary>For an arrival rate that was given, and a law whose mean is a formula in its parameters.</summary>
    public static double? Idle(double arrivalRate, JobSizes sizes, double capacity)
    {
        double rounded = 1 - (arrivalRate * sizes.Mean / capacity);
        if (!(Math.Abs(rounded) < Near) || (LawReader.Written(arrivalRate), LawReader.Written(capacity)) is not ({ } rate, { } speed)
            || sizes.WrittenMean is not { } mean)
        {
            return null;
        }

        // The two differ by more than round-off if the law's weights had to be scaled to add up to 1.
        double exact = new CertifiedFormula(1 - (rate * mean / speed), []) { Tolerance = Estimate.Epsilon }.Evaluate().Value;
        return Math.Abs(exact - rounded) <= 2 * sizes.Precision ? exact : null;
    }
}
