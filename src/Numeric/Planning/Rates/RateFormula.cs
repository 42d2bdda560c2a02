using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>A derived closed form of the rates paper, compiled when it is first needed.</summary>
internal sealed class RateFormula(Func<Expr> derive)
{
    public static RateFormula TimeAverage { get; } = new(() => RateForms.TimeAverage);

    public static RateFormula WeightedAverage { get; } = new(() => RateForms.WeightedAverage);

    public static RateFormula TimeMarginal { get; } = new(() => RateForms.TimeMarginal);

    public static RateFormula WeightedMarginal { get; } = new(() => RateForms.WeightedMarginal);

    /// <summary>The chance that a busy server holds at most k jobs.</summary>
    public static RateFormula Tail { get; } = new(() => 1 - RateForms.Miss);

    /// <summary>The chance that it holds more.</summary>
    public static RateFormula Miss { get; } = new(() => RateForms.Miss);

    /// <summary>∂R/∂p under the interpolated tail, for the rate x = R/k.</summary>
    public static RateFormula ProbabilityMarginal { get; } = new(() => RateForms.ProbabilityMarginal);

    /// <summary>∂R/∂x under the same.</summary>
    public static RateFormula RateMarginal { get; } = new(() => RateForms.RateMarginal);

    private CertifiedFormula Compiled => field ??= new CertifiedFormula(
        derive().Substitute(RateForms.Rate, RateForms.Capacity / RateForms.Jobs), [RateForms.Capacity, RateForms.Work, RateForms.Jobs]);

    /// <summary>The value at a capacity R, an offered work A and a number of jobs k. The error allows for their rounding.</summary>
    public Estimate At(double capacity, double work, double jobs = 1)
    {
        work = Math.Min(work, Math.BitDecrement(capacity));
        (double value, double error) = Compiled.Evaluate(capacity, work, jobs);
        (double moved, double movedError) = Compiled.Evaluate(capacity, work * (1 - 4 * Estimate.Epsilon), jobs);
        return Estimate.Rounded(value, 4 * Estimate.Epsilon, "closed form")
            .Widened(Margins.FirstOrder * Math.Abs(moved - value) + error + movedError);
    }
}
