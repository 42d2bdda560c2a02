namespace PsSymbolic.Numeric;

/// <summary>Integrates a function that carries its own error, by halving the panel that is least sure.</summary>
internal static class AdaptiveQuadrature
{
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
        CancellationToken cancellation = default)
    {
        var panels = new PriorityQueue<Panel, double>();
        double value = 0, doubt = 0, noise = 0;

        void Add(double from, double to, double whole)
        {
            cancellation.ThrowIfCancellationRequested();
            double middle = from + (to - from) / 2;
            (double left, double leftNoise) = Apply(f, from, middle);
            (double right, double rightNoise) = Apply(f, middle, to);
            var panel = new Panel(from, to, left, right, 2 * Math.Abs(left + right - whole), leftNoise + rightNoise);
            (value, doubt, noise) = (value + left + right, doubt + panel.Doubt, noise + panel.Noise);
            panels.Enqueue(panel, -panel.Doubt);
        }

        for (int i = 1; i < breaks.Length; i++)
        {
            if (breaks[i] > breaks[i - 1])
            {
                Add(breaks[i - 1], breaks[i], Apply(f, breaks[i - 1], breaks[i]).Value);
            }
        }

        for (int split = 0; split < mostSplits && doubt > Math.Max(Math.Max(absolute, relative * Math.Abs(value)), noise); split++)
        {
            Panel worst = panels.Dequeue();
            (value, doubt, noise) = (value - worst.Left - worst.Right, doubt - worst.Doubt, noise - worst.Noise);
            double middle = worst.From + (worst.To - worst.From) / 2;
            Add(worst.From, middle, worst.Left);
            Add(middle, worst.To, worst.Right);
        }

        // The running sums have cancelled many times over: add up afresh.
        (value, doubt) = (0, 0);
        foreach ((Panel panel, _) in panels.UnorderedItems)
        {
            value += panel.Left + panel.Right;
            doubt += panel.Doubt + panel.Noise;
        }

        return new Estimate(value, doubt, "adaptive quadrature");
    }

    private static (double Value, double Noise) Apply(Func<double, Estimate> f, double from, double to)
    {
        GaussRule rule = GaussRule.Of(8);
        double half = (to - from) / 2;
        double sum = 0, noise = 0;
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            Estimate sample = f(from + half * (1 + rule.Nodes[i]));
            sum += rule.Weights[i] * sample.Value;
            noise += rule.Weights[i] * (sample.Error + 8 * Estimate.Epsilon * Math.Abs(sample.Value));
        }

        return (half * sum, half * noise);
    }

    private sealed record Panel(double From, double To, double Left, double Right, double Doubt, double Noise);
}
