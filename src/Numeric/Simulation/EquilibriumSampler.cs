namespace PsSymbolic.Numeric;

/// <summary>Draws from the equilibrium law, whose tail is E(S − x)⁺/E S: the remaining size of a job found in service.</summary>
internal sealed class EquilibriumSampler
{
    private const int Cells = 1024;

    private readonly JobSizes _law;

    // starts[i] has the equilibrium tail 1 − i/Cells.
    private readonly double[] _starts = new double[Cells];

    public EquilibriumSampler(JobSizes law)
    {
        _law = law;
        for (int i = 1; i < Cells; i++)
        {
            _starts[i] = Invert(1 - (double)i / Cells, _starts[i - 1]);
        }
    }

    /// <summary>The size at which the distribution function is <paramref name="share"/>, in [0, 1).</summary>
    public double Quantile(double share) => Invert(1 - share, _starts[(int)(share * Cells)]);

    /// <summary>The tail is convex, so Newton's steps from a smaller size rise to the root and never pass it.</summary>
    private double Invert(double tail, double size)
    {
        for (double step = double.PositiveInfinity; step > 1e-5 * size && size < 1e300 && _law.Tail(size) is > 0 and double slope;)
        {
            step = Math.Max(_law.Excess(size) - tail * _law.Mean, 0) / slope;
            size = Math.Min(size + step, 1e300);
        }

        return size;
    }
}
