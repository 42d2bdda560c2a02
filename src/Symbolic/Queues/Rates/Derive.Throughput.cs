namespace PsSymbolic.Symbolic;

public static partial class Derive
{
    /// <summary>
    /// The rate per job under processor sharing: <c>time_average</c>, <c>weighted_average</c>, and <c>marginal</c>, the capacity per
    /// unit of time average. With a rate, also <c>rate_tail</c>, <c>rate_tail_interpolated</c>, and the capacity per unit of that
    /// tail and of the rate, <c>marginal_probability</c> and <c>marginal_rate</c>.
    /// </summary>
    /// <param name="sizes">The law of the job sizes, of which only the mean matters.</param>
    /// <param name="arrivalRate">Jobs per unit time.</param>
    /// <param name="rate">A rate in size per unit time, at most the capacity.</param>
    /// <param name="options">The capacity and the assumptions.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Derivation Throughput(
        SizeLaw sizes, Expr arrivalRate, Expr? rate = null, DeriveOptions? options = null, CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        Expr load = paper.Load(arrivalRate, paper.ServiceTimes(sizes).Mean), capacity = paper.Options.Capacity;
        paper.RequireStable(load);
        var model = new Dictionary<Symbol, Expr>
        {
            [RateForms.Rate] = rate is null ? RateForms.Rate : paper.Positive(rate, "the rate"),
            [RateForms.Capacity] = capacity,
            [RateForms.Work] = (load * capacity).Simplify(paper.Assumptions, cancellation),
            [RateForms.Load] = load,
            [RateForms.Z] = paper.NewSymbol("z"),
            [RateForms.Unknown] = paper.NewSymbol("G"),
            [RateForms.First] = paper.NewSymbol("p1"),
        };
        void Result(string quantity, string step, Expr form)
        {
            Expr formula = paper.Shorten(form.Substitute(model));
            paper.Step(step, new Symbol(quantity), formula);
            paper.AddAsWritten(quantity, formula);
        }

        Expr unknown = model[RateForms.Unknown];
        paper.Cite(
            Sources.Rates,
            "The balance equations of the jobs at a busy server give their generating function:",
            unknown,
            RateForms.Balance.Substitute(model));
        paper.Step("Solve, and scale the probabilities to add up to 1:", unknown, paper.Shorten(RateForms.Busy.Substitute(model)));
        Result(
            "time_average",
            "Each of n jobs gets 1/n of the capacity. Integrate G/z from 0 to 1 for the mean of 1/n:",
            RateForms.TimeAverage);
        Result("weighted_average", "Weighting by n leaves the capacity over the mean number of jobs, G' at 1:", RateForms.WeightedAverage);
        Result("marginal", "Hold the time average at its target, and differentiate implicitly in the capacity:", RateForms.TimeMarginal);
        paper.Note("The job_average has no closed form. For it as a number, use pssym throughput.");
        if (rate is null)
        {
            return paper.Finish();
        }

        paper.Require(new(rate, Relation.LessOrEqual, capacity), $"The rate {rate} is above the capacity, so no job ever has it.");
        Expr jobs = (capacity - Expr.Mod(capacity, rate)) / rate;
        model[RateForms.Jobs] = jobs is Number ? jobs : paper.Define("k", jobs, shorten: false);
        Result(
            "rate_tail",
            "The rate is had while at most k = floor(capacity/rate) jobs are present. By the residue at G's pole:",
            1 - RateForms.Miss);
        Result("rate_tail_interpolated", "Drop the rounding to a whole k:", RateForms.InterpolatedTail);
        Result(
            "marginal_probability", "Hold that at its target, and differentiate implicitly in the target:", RateForms.ProbabilityMarginal);
        Result("marginal_rate", "And in the rate:", RateForms.RateMarginal);
        paper.Note("marginal_probability and marginal_rate hold in the p-limited regime, where the least capacity is above the rate.");
        return paper.Finish();
    }
}
