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
    /// The integral from the first of the ascending <paramref name="breaks"/> to the last. The error counts the rule's
    /// and the integrand's. A feature far narrower than its panel goes unseen, so break at each one.
    /// </summary>
    public static Estimate Integrate(
        Func<double, Estimate> f,
        ReadOnlySpan<double> breaks,
        double absolute,
        double relative,
        int mostSplits = 400,
        CancellationToken cancellation = default) =>
        Refine((from, to) => ByGauss(f, from, to), breaks, new Goal(absolute, relative, cancellation), mostSplits);

    /// <summary>The same for any <paramref name="rule"/> that sums from one point to another.</summary>
    public static Estimate Refine(Func<double, double, RuleSum> rule, ReadOnlySpan<double> breaks, Goal goal, int mostSplits)
    {
        var panels = new PriorityQueue<Panel, double>();
        double value = 0, discretisation = 0, inherited = 0;
        void Count(Panel panel, int sign) => (value, discretisation, inherited) =
            (value + sign * panel.Sum.Value, discretisation + sign * panel.Error, inherited + sign * panel.Sum.Error);
        void Add(double from, double to, RuleSum whole)
        {
            goal.Cancellation.ThrowIfCancellationRequested();
            (RuleSum left, RuleSum right) = whole.Middle is { } middle ? (rule(from, middle), rule(middle, to)) : (whole, default);
            var panel = new Panel(from, to, whole, left, right);
            Count(panel, 1);
            panels.Enqueue(panel, -panel.Error);
        }

        for (int i = 1; i < breaks.Length; i++)
        {
            if (breaks[i] > breaks[i - 1])
            {
                Add(breaks[i - 1], breaks[i], rule(breaks[i - 1], breaks[i]));
            }
        }

        for (int split = 0; split < mostSplits && discretisation > Math.Max(goal.For(value), inherited) && panels.Peek().Error > 0; split++)
        {
            Panel worst = panels.Dequeue();
            Count(worst, -1);
            Add(worst.From, worst.Whole.Middle!.Value, worst.Left);
            Add(worst.Whole.Middle.Value, worst.To, worst.Right);
        }

        // The running sums have cancelled many times over: add up afresh.
        WorkLog.Add(Method, panels.Count, "panels");
        Panel[] finest = [.. panels.UnorderedItems.Select(item => item.Element)];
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

    private static RuleSum ByGauss(Func<double, Estimate> f, double from, double to)
    {
        (GaussRule rule, double half) = (GaussRule.Of(8), (to - from) / 2);
        return new(Sum(f, Enumerable.Range(0, 8).Select(i => (from + half * (1 + rule.Nodes[i]), half * rule.Weights[i]))), from + half);
    }

    private sealed record Panel(double From, double To, RuleSum Whole, RuleSum Left, RuleSum Right)
    {
        public Estimate Sum => new(Left.Sum.Value + Right.Sum.Value, Left.Sum.Error + Right.Sum.Error, Method);

        public double Error => Whole.Middle is null ? 0 : ErrorPerChange * Math.Abs(Sum.Value - Whole.Sum.Value);
    }
}
