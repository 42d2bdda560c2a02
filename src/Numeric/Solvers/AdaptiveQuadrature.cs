namespace PsSymbolic.Numeric;

/// <summary>One rule's sum over a stretch, with the integrand's error, and where to halve it; null if the rule is exact.</summary>
internal readonly record struct RuleSum(Estimate Sum, double? Middle);

/// <summary>Integrates a function that carries its own error, by halving the panel that is least sure.</summary>
internal static class AdaptiveQuadrature
{
    private const string Method = "adaptive quadrature";

    /// <summary>The error of two halves over their change from the whole. That covers any rule whose error falls by a third.</summary>
    private const double ErrorPerChange = 2;

    /// <summary>
    /// The integral from the first of the ascending <paramref name="breaks"/> to the last, by a <paramref name="rule"/> that sums from one
    /// point to another. The error counts the rule's and the integrand's. A feature far narrower than its panel goes unseen, so break at
    /// each one.
    /// </summary>
    public static Estimate Integrate(Func<double, double, RuleSum> rule, IReadOnlyList<double> breaks, Goal goal, int mostSplits)
    {
        double value = 0, discretisation = 0, inherited = 0;
        void Count(Panel panel, int sign) => (value, discretisation, inherited) =
            (value + sign * panel.Sum.Value, discretisation + sign * panel.Error, inherited + sign * panel.Sum.Error);
        Panel Measure(double from, double to, RuleSum whole)
        {
            goal.Cancellation.ThrowIfCancellationRequested();
            (RuleSum left, RuleSum right) = whole.Middle is { } middle ? (rule(from, middle), rule(middle, to)) : (whole, default);
            var panel = new Panel(from, to, whole, left, right);
            Count(panel, 1);
            return panel;
        }

        Panel[] Halves(Panel worst)
        {
            Count(worst, -1);
            return [Measure(worst.From, worst.Whole.Middle!.Value, worst.Left), Measure(worst.Whole.Middle.Value, worst.To, worst.Right)];
        }

        IEnumerable<Panel> first =
            breaks.Zip(breaks.Skip(1), (from, to) => to > from ? Measure(from, to, rule(from, to)) : null).OfType<Panel>();
        Panel[] finest =
            Subdivision.Run(first, panel => panel.Error, Halves, mostSplits, () => discretisation <= Math.Max(goal.For(value), inherited));

        // The running sums have cancelled many times over: add up afresh.
        WorkLog.Add(Method, finest.Length, "panels");
        return new Estimate(finest.Sum(panel => panel.Sum.Value), finest.Sum(panel => panel.Error + panel.Sum.Error), Method);
    }

    /// <summary>The weighted sum of a function at some points, with its errors and the round-off.</summary>
    public static Estimate Sum(Func<double, Estimate> f, IEnumerable<(double Position, double Weight)> points)
    {
        double sum = 0, error = 0;
        foreach ((double position, double weight) in points)
        {
            Estimate sample = f(position);
            sum += weight * sample.Value;
            error += Math.Abs(weight) * (sample.Error + 16 * Estimate.Epsilon * Math.Abs(sample.Value));
        }

        return new Estimate(sum, error, Method);
    }

    private sealed record Panel(double From, double To, RuleSum Whole, RuleSum Left, RuleSum Right)
    {
        public Estimate Sum => new(Left.Sum.Value + Right.Sum.Value, Left.Sum.Error + Right.Sum.Error, Method);

        public double Error => Whole.Middle is null ? 0 : ErrorPerChange * Math.Abs(Sum.Value - Whole.Sum.Value);
    }
}
