using System.Numerics;

namespace PsSymbolic.Numeric;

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
        Equation = new(arrivalRate, Idle, MeanService, serviceTimes.Precision, serviceTimes.Transform);
    }

    public double ArrivalRate { get; }

    public JobSizes ServiceTimes { get; }

    public double MeanService { get; }

    public double Load { get; }

    /// <summary>1 − ρ, which may have more digits than <see cref="Load"/> leaves it.</summary>
    public double Idle { get; }

    /// <summary>The relative error of <see cref="Idle"/>, which the rounding of the inputs alone causes.</summary>
    public double IdlePrecision { get; }

    /// <summary>The equation ψ(q) = s.</summary>
    public BusyPeriodEquation Equation { get; }

    /// <summary>What the size law puts into the queue's functions of time.</summary>
    public SizeOscillations Oscillations => field ??= new(this);

    /// <summary>ψ(q).</summary>
    public Complex At(Complex q, in TransformValue transform) => Equation.Exponent(q, transform);

    /// <summary>ψ′(q).</summary>
    public Complex Slope(in TransformValue transform) => Equation.Slope(transform);

    /// <summary>Φ(s) for Re s &gt; 0, or for s = 0 in overload.</summary>
    public ExponentRoot Root(Complex s) => Equation.Roots([s])[0];
}
