namespace PsSymbolic.Symbolic;

public static partial class Derive
{
    /// <summary>
    /// The fluid and diffusion limits of a job's sojourn time under processor sharing, for constant rates at any load:
    /// <c>fluid_sojourn</c>, <c>diffusion_variance</c>, <c>atom</c> and, for a queue that drains, <c>fluid_empty_time</c>.
    /// The assumptions choose the regime; by default arrivals are slower than services.
    /// </summary>
    /// <param name="arrivalRate">Jobs per unit time.</param>
    /// <param name="serviceRate">The jobs that the whole server finishes per unit time.</param>
    /// <param name="initial">The jobs that the job finds.</param>
    /// <param name="size">The time that it would need alone.</param>
    /// <param name="options">The assumptions.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="NotComputableException">A rate depends on t.</exception>
    public static Derivation Surge(
        Expr arrivalRate, Expr serviceRate, Expr initial, Expr size,
        DeriveOptions? options = null, CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        return new SurgeDerivation(paper, arrivalRate, serviceRate, initial, size).Derive();
    }
}

/// <summary>Writes out <see cref="FluidForms"/> for one model, in the regime that its assumptions choose.</summary>
internal sealed class SurgeDerivation(DerivationWriter paper, Expr arrivalRate, Expr serviceRate, Expr initial, Expr size)
{
    private readonly Dictionary<Symbol, Expr> _model = [];

    public Derivation Derive()
    {
        Declare();
        Expr time = _model[FluidForms.Time], served = _model[FluidForms.Served];
        paper.Cite(
            Sources.Surge + ", (2.14)",
            $"Let {time} be the time at which the job has gained the service {served}. It shares the server with the fluid queue:",
            Symbol.Unchecked($"{time}'"),
            FluidForms.Crowd.Substitute(_model));

        bool drains = paper.Suppose(new(arrivalRate, Relation.Less, serviceRate));
        if (paper.Space.Of(arrivalRate - serviceRate).IsZero)
        {
            AddBalanced();
        }
        else
        {
            StepBacklogged();
            if (drains)
            {
                AddDraining();
            }
            else
            {
                Add(FluidForms.Backlogged);
            }
        }

        // Per unit of the job's service, arrivals come at the rate λ (1 + n) and the others leave at the rate μ n.
        Symbol quiet = paper.NewSymbol("P");
        Expr slope = -(arrivalRate * (1 + initial) + serviceRate * initial) * quiet;
        paper.Cite(
            "the chance of no event in a Poisson process",
            "The real job has an atom, at which nobody has come or gone. Its chance falls with the service gained:",
            Symbol.Unchecked($"{quiet}'"),
            slope);
        paper.Add("atom", slope.SolveOde(quiet, (Symbol)served, 1, null, paper.Assumptions).Substitute((Symbol)served, size));
        return paper.Finish();
    }

    private void Declare()
    {
        foreach ((Expr rate, string name) in (ReadOnlySpan<(Expr, string)>)[(arrivalRate, "arrival rate"), (serviceRate, "service rate")])
        {
            if (rate.Contains(new Symbol("t")))
            {
                throw new NotComputableException(
                    $"The {name} varies with t, and closed forms need constant rates. For numbers, use pssym surge.");
            }

            paper.Declare(rate);
            paper.Require(new(rate, Relation.GreaterOrEqual, 0), $"The {name} cannot be negative, but it is {rate}.");
        }

        paper.Declare(initial);
        paper.Require(new(initial, Relation.GreaterOrEqual, 0), $"The number of initial jobs cannot be negative, but it is {initial}.");
        _model[FluidForms.Size] = paper.Positive(size, "the job's size");
        _model[FluidForms.Initial] = initial;
        _model[FluidForms.Drift] = arrivalRate - serviceRate;
        _model[FluidForms.Events] = arrivalRate + serviceRate;
        _model[FluidForms.Time] = paper.NewSymbol("T");
        _model[FluidForms.Served] = paper.NewSymbol("y");
    }

    private void StepBacklogged()
    {
        Expr time = _model[FluidForms.Time];
        paper.Step("Solve from 0, while the fluid queue lasts, up to the job's size:", time, Show(FluidForms.Backlogged.Time));
        paper.Step(
            $"One more job, from the service {_model[FluidForms.Served]} on, would cost the job this much service, " +
            $"the integral of 1/{time}':",
            paper.NewSymbol("G"),
            Show(FluidForms.Exposure));
        CiteNoise();
        paper.Step("That integral gives", new Symbol("variance"), Show(FluidForms.Backlogged.Variance));
    }

    private void CiteNoise() => paper.Cite(
        Sources.Surge + ", (4.5)",
        "Arrivals and services are independent noise. The variance is the integral over time of their rate times the square of the " +
        $"service that one more job would cost, times {_model[FluidForms.Time]}'^2 at the end.");

    private void AddBalanced()
    {
        var drifting = new Dictionary<Symbol, Expr>(_model) { [FluidForms.Drift] = paper.NewSymbol("d") };
        paper.Step(
            "Give the fluid queue a drift d, and solve from 0:", _model[FluidForms.Time], FluidForms.Backlogged.Time.Substitute(drifting));
        CiteNoise();
        paper.Step("That integral gives", new Symbol("variance"), FluidForms.Backlogged.Variance.Substitute(drifting));
        paper.Step("The rates are equal, so take the limits as d goes to 0:", new Symbol("variance"), Show(FluidForms.Balanced.Variance));
        Add(FluidForms.Balanced);
        if (paper.Space.Of(initial).IsZero)
        {
            paper.Note("With equal rates and no initial jobs the diffusion is not normal. The variance is that of the slightest overload.");
        }
    }

    private void AddDraining()
    {
        Expr emptySize = Show(FluidForms.EmptySize);
        paper.Step("The fluid queue empties at the time", _model[FluidForms.Time], Show(FluidForms.EmptyTime));
        paper.Step(
            "By then the job has gained this much. From there on it has the server to itself, and no more noise:",
            _model[FluidForms.Served],
            emptySize);
        switch (paper.Assumptions.Decide(new(size, Relation.LessOrEqual, emptySize)))
        {
            case true:
                Add(FluidForms.Backlogged);
                break;
            case false:
                Add(FluidForms.Drained);
                break;
            default:
                Symbol shared = paper.Define("x_s", Expr.Min(size, emptySize), shorten: false);
                var capped = new Dictionary<Symbol, Expr>(_model) { [FluidForms.Size] = shared };
                paper.AddAsWritten("fluid_sojourn", paper.Shorten(FluidForms.Backlogged.Time.Substitute(capped)) + size - shared);
                paper.Add("diffusion_variance", FluidForms.Backlogged.Variance.Substitute(capped));
                break;
        }

        paper.AddAsWritten("fluid_empty_time", Show(FluidForms.EmptyTime));
    }

    private void Add(FluidRegime regime)
    {
        paper.AddAsWritten("fluid_sojourn", Show(regime.Time));
        paper.AddAsWritten("diffusion_variance", Show(regime.Variance));
    }

    private Expr Show(Expr form) => paper.Shorten(form.Substitute(_model));
}
