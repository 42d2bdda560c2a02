namespace PsSymbolic.Numeric;

/// <summary>
/// Inverts Laplace transforms at one time, by one policy. A filtered Fourier series comes first. If that falls short and the jumps lie
/// on a lattice, the series is folded onto it, which is as good on a jump as between two. Each is refined in its largest error until the
/// goal is met or the budget spent. The errors leave out aliasing, which only the caller can bound: see <see cref="BromwichLine"/>.
/// </summary>
internal sealed class Inverter
{
    private const int MostTerms = 1 << 18, MostReach = 2048;

    /// <summary>Round-off grows as exp(damping · time/period), so a period of more times than this gains little.</summary>
    private const double LongestStretch = 12;

    private readonly ITransform _transform;
    private readonly double _time;
    private readonly Features _features;
    private readonly Goal _goal;
    private readonly Func<double[], int, double> _allowed;
    private Estimate[]? _best;

    private Inverter(ITransform transform, double time, Features features, Goal goal, Func<double[], int, double> allowed) =>
        (_transform, _time, _features, _goal, _allowed) = (transform, time, features, goal, allowed);

    /// <summary>One function at a time, or an unknown estimate if not even the first series can be had.</summary>
    /// <param name="transform">Its transform.</param>
    /// <param name="line">A line whose period is some times <paramref name="time"/>.</param>
    /// <param name="time">A time above 0.</param>
    /// <param name="features">What is known of the function.</param>
    /// <param name="goal">The goal for the function plus <paramref name="known"/>.</param>
    /// <param name="known">A part of the answer that is found by other means.</param>
    public static Estimate At(ITransform transform, BromwichLine line, double time, Features features, Goal goal, double known = 0) =>
        At(transform, line, time, features, goal, (values, _) => goal.For(values[0] + known))?[0] ?? Estimate.Unknown;

    /// <summary>
    /// Several functions at a time, or null if not even the first series can be had. <paramref name="allowed"/> gives the error that
    /// will do for one of them, from the values of all; of <paramref name="goal"/>, only the work and the cancellation count.
    /// </summary>
    public static Estimate[]? At(
        ITransform transform, BromwichLine line, double time, Features features, Goal goal, Func<double[], int, double> allowed) =>
        new Inverter(transform, time, features, goal, allowed).Run(line);

    /// <summary>Whether a fold has harmonics enough to follow a function on this lattice.</summary>
    public static bool Folds(TimeLattice lattice) => lattice.Step <= MostReach / 2 * lattice.Detail;

    private Estimate[]? Run(BromwichLine line)
    {
        if (Try(new SeriesPlan(line, line.FilterFor(_time, Math.Min(_time, _features.Distance)).AtMost(MostTerms))) is not { } first)
        {
            return null;
        }

        // A longer series comes first while it is cheaper than the shortest fold; far cheaper, once it shows that it gains slowly.
        SeriesPlan? fold = !first.Suffices && FirstFold(line) is { } shortest && Work(shortest) <= _goal.Work ? shortest : null;
        first.Budget = fold is null ? first.Budget : (Work(fold), Work(fold) / 4);
        Attempt plain = Refinement.Run(first);
        if (!plain.Suffices && fold is not null && (Try(fold) is not { } folded || !IsSettled(Refinement.Run(folded), plain)))
        {
            plain.Budget = (_goal.Work, _goal.Work);
            Refinement.Run(plain);
        }

        return _best;
    }

    // Whether a longer plain series would hardly do better.
    private static bool IsSettled(Attempt fold, Attempt plain) =>
        fold.Suffices || fold.Errors.RoundOff > fold.Errors.Total / 4 || fold.Errors.Total < plain.Errors.Total / 100;

    private SeriesPlan? FirstFold(BromwichLine line)
    {
        if (_features.Lattice is not { } lattice || _time < lattice.Step / 2 || line.Period > 1e12 * lattice.Step)
        {
            return null;
        }

        // Four harmonics give some five digits. A far tail falls by exp(shift · step) from one point to the next.
        int doublings =
            (int)Math.Ceiling(Math.Log2(Math.Max(line.Damping < 16 ? 4 : 8, lattice.Step * Math.Max(1 / lattice.Detail, -line.Shift))));
        return Folds(lattice) ? SeriesPlan.Folded(line, lattice, _time, 1 << doublings) : null;
    }

    private double Work(SeriesPlan plan) =>
        plan.NodeCount <= (plan.Reach > 0 ? 4 : 1) * MostTerms ? _transform.Work(plan.Nodes) : double.PositiveInfinity;

    private Attempt? Try(SeriesPlan plan)
    {
        if (_transform.Evaluate(plan.Nodes, _goal.Cancellation) is not { } terms)
        {
            return null;
        }

        WorkLog.Add(plan.Method, plan.NodeCount, "terms");
        FourierSum[] sums = plan.Sum(terms, _time);
        double[] values = Array.ConvertAll(sums, sum => sum.Value);
        double unseen = plan.Unseen(_features.Oscillations), worst = -1;
        _best ??= Array.ConvertAll(sums, _ => Estimate.Unknown);
        (ErrorParts errors, double allowed) = (default, 0);
        for (int i = 0; i < sums.Length; i++)
        {
            double missed = unseen * (_features.AmplitudeScale?.Invoke(values[i]) ?? 1), own = Math.Max(_allowed(values, i), 1e-300);
            ErrorParts parts = sums[i].Errors with { Truncation = sums[i].Errors.Truncation + missed };
            var found = new Estimate(values[i], parts.Total, plan.Method);

            // A later series sees more, so where two disagree it is the one to believe.
            _best[i] = Math.Abs(found.Value - _best[i].Value) > found.Error + _best[i].Error ? found : Estimate.Better(_best[i], found);
            (worst, errors, allowed) = parts.Total / own > worst ? (parts.Total / own, parts, own) : (worst, errors, allowed);
        }

        return new Attempt(this, plan, errors, allowed) { Budget = (_goal.Work, _goal.Work) };
    }

    private sealed class Attempt(Inverter inverter, SeriesPlan plan, ErrorParts errors, double allowed) : IApproximation<Attempt>
    {
        public ErrorParts Errors => errors;

        public bool Suffices => errors.Total <= allowed;

        /// <summary>The most work for the next try, and for all after one that has gained less than a digit.</summary>
        public (double Work, double SlowWork) Budget { get; set; }

        // More harmonics magnify round-off, so once they stop helping they never will.
        private double FoldingBefore { get; set; } = double.PositiveInfinity;

        public Attempt? Finer(ErrorSource source)
        {
            SeriesPlan? next = source switch
            {
                ErrorSource.Truncation => Longer(),
                ErrorSource.Folding =>
                    plan.Reach < MostReach && errors.Folding < FoldingBefore ? plan with { Reach = 2 * plan.Reach } : null,
                ErrorSource.Discretisation => plan with { Level = plan.Level + 1 },
                _ => plan.Line.Period < LongestStretch * inverter._time && double.IsFinite(errors.RoundOff) ? plan.Stretched() : null,
            };
            Attempt? finer = next is not null && inverter.Work(next) <= Budget.Work ? inverter.Try(next) : null;
            finer?.Budget = finer.Errors.Total > errors.Total / 10 ? (Budget.SlowWork, Budget.SlowWork) : Budget;
            finer?.FoldingBefore = source == ErrorSource.Folding ? errors.Folding : double.PositiveInfinity;
            return finer;
        }

        // Where oscillations make the error, no series short of the strongest is of any use.
        private SeriesPlan? Longer()
        {
            Oscillation[] oscillations = inverter._features.Oscillations;
            double unseen = plan.Unseen(oscillations);
            SeriesPlan? next = plan.Longer(oscillations);
            while (unseen > errors.Truncation / 2 && next?.NodeCount <= 4 * MostTerms && next.Unseen(oscillations) > unseen / 2)
            {
                next = next.Longer(oscillations);
            }

            return next;
        }
    }
}
