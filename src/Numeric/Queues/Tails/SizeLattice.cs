namespace PsSymbolic.Numeric;

/// <summary>The lattice of a law with a few fixed sizes. A longer job's tail is smooth between its own size plus the multiples.</summary>
internal static class SizeLattice
{
    private const int MostSizes = 64, MostSteps = 400;

    /// <summary>The step that all sizes are multiples of, or 0 if they are not few or it is too fine.</summary>
    public static double Step(JobSizes law) => law.IsDiscrete && law.EachAtom().Take(MostSizes + 1).Count() <= MostSizes
        ? Lattice.CommonStep(law.EachAtom().Select(atom => atom.Position), law.Greatest / MostSteps)
        : 0;

    /// <summary>How far from a harmonic of that lattice a peak may lie: nowhere for one size, and anywhere for several.</summary>
    public static double Width(JobSizes law, double step) => law.Least == law.Greatest && step == law.Least ? 0 : Math.PI / step;
}
