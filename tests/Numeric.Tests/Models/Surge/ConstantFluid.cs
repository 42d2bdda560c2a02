using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric.Tests;

/// <summary>The derived closed forms of one regime of constant rates, as a reference for the sweep.</summary>
internal sealed class ConstantFluid(Func<FluidRegime> derive)
{
    private static readonly ConstantFluid Backlogged = new(() => FluidForms.Backlogged);
    private static readonly ConstantFluid Balanced = new(() => FluidForms.Balanced);
    private static readonly ConstantFluid Drained = new(() => FluidForms.Drained);

    private static CertifiedFormula EmptySize => field ??= Compile(FluidForms.EmptySize);

    private CertifiedFormula Time => field ??= Compile(derive().Time);

    private CertifiedFormula Variance => field ??= Compile(derive().Variance);

    public static FluidLimits Sojourn(double arrivalRate, double serviceRate, int initial, double size)
    {
        if ((arrivalRate - serviceRate) * size > Math.Log(FluidPath.Greatest))
        {
            throw FluidPath.PastLimit();
        }

        double[] values = [arrivalRate, serviceRate, initial, size];
        ConstantFluid regime = arrivalRate == serviceRate ? Balanced
            : arrivalRate < serviceRate && size >= EmptySize.Evaluate(values).Value ? Drained
            : Backlogged;

        // Rounding the inputs moves the exponent (λ − μ)x, for as long as the job shares the server.
        double shared = regime == Drained ? EmptySize.Evaluate(values).Value : size;
        double rounding = 2 * Estimate.Epsilon * (2 + (arrivalRate + serviceRate) * shared);
        Estimate Evaluate(CertifiedFormula formula, string method) =>
            formula.Evaluate(values) is var (value, error) && double.IsFinite(value)
                ? new Estimate(Math.Max(0, value), error + rounding * Math.Abs(value), method)
                : throw FluidPath.PastLimit();
        bool critical = regime == Balanced && initial == 0 && arrivalRate > 0;
        return new FluidLimits(Evaluate(regime.Time, "fluid limit"), Evaluate(regime.Variance, "diffusion limit"), critical);
    }

    private static CertifiedFormula Compile(Expr form)
    {
        Symbol arrivalRate = new("lambda"), serviceRate = new("mu");
        var rates = new Dictionary<Symbol, Expr>
        {
            [FluidForms.Drift] = arrivalRate - serviceRate,
            [FluidForms.Events] = arrivalRate + serviceRate,
        };
        return new CertifiedFormula(form.Substitute(rates), [arrivalRate, serviceRate, FluidForms.Initial, FluidForms.Size]);
    }
}
