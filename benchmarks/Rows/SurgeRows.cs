namespace PsSymbolic.Benchmarks;

/// <summary>How the work of a surge forecast grows with its horizon.</summary>
internal sealed class SurgeRows : IRows
{
    public IEnumerable<Row> Measure()
    {
        static SurgeModel Model() => new(RateFunction.Parse("0.7+0.5*sin(t/8)"), RateFunction.Constant(1));
        yield return Row.Growth(
            "Fluid sojourn time under a sine wave, job size", () => Model().FluidSojourn(1e3), () => Model().FluidSojourn(1e4));
        yield return Row.Growth("Exact queue under a sine wave, horizon", () => Model().Queue(1e3), () => Model().Queue(1e4));
        yield return Row.Growth(
            "Exact mean sojourn time under a sine wave, job size", () => Model().Sojourn(10).Mean(), () => Model().Sojourn(100).Mean());
    }
}
