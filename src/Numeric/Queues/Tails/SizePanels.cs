namespace PsSymbolic.Numeric;

/// <summary>Integrates over a size law by rules of at most 16 points, halving the panel that is least sure.</summary>
internal static class SizePanels
{
    /// <summary>The integral of a function over the law, from the first of the ascending breaks, excluded, to the last.</summary>
    public static Estimate Integrate(
        JobSizes law, Func<double, double> f, IReadOnlyList<double> breaks, double absolute, double relative,
        CancellationToken cancellation)
    {
        (List<Panel<double>> panels, double doubt) = Refine(
            [.. Panel<double>.Between(law, breaks, rule => rule.Sum(point => point.Weight * f(point.Position)))],
            sum => sum,
            (whole, left, right) => Math.Abs(whole - left - right),
            total => Math.Max(absolute, relative * Math.Abs(total)),
            mostSplits: 4000,
            cancellation);
        return new(
            panels.Sum(panel => panel.Sum), doubt + (16 * Estimate.Epsilon * panels.Sum(panel => Math.Abs(panel.Sum))), "quadrature");
    }

    /// <summary>
    /// Ascending breaks from 0 to <paramref name="to"/>: in a fixed ratio from <paramref name="finest"/> on, and at the law's knots
    /// and around its heavy atoms if each are no more than <paramref name="most"/>.
    /// </summary>
    public static List<double> Breaks(JobSizes law, double finest, double to, double ratio, int most)
    {
        List<double> breaks = [0, to];
        for (double size = to / ratio; size > Math.Max(finest, law.Least); size /= ratio)
        {
            breaks.Add(size);
        }

        double[] knots = Array.FindAll(law.Knots.ToArray(), knot => knot < to);
        breaks.AddRange(knots.Length <= most ? knots : []);
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(to, 1.0 / most, atoms);
        atoms.ForEach(atom => breaks.AddRange(Math.BitDecrement(atom.Position), atom.Position));
        breaks.Sort();
        return breaks;
    }

    /// <summary>Halves panels until their doubts add up to the goal. It returns the finest panels, and that sum.</summary>
    /// <param name="panels">The panels to start from. They keep their halves, so a second call reuses the work.</param>
    /// <param name="value">The number that a panel's sum stands for.</param>
    /// <param name="gap">How far a panel's sum is from those of its halves together.</param>
    /// <param name="goal">The error to aim for, given the total.</param>
    /// <param name="mostSplits">When to give up.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static (List<Panel<T>> Panels, double Doubt) Refine<T>(
        Panel<T>[] panels, Func<T, double> value, Func<T, T, T, double> gap, Func<double, double> goal, int mostSplits,
        CancellationToken cancellation)
    {
        List<Panel<T>> finest = [];
        PriorityQueue<(Panel<T> Panel, double Value), double> unsure = new();
        double total = 0, doubt = 0;
        void Add(Panel<T> panel)
        {
            cancellation.ThrowIfCancellationRequested();
            if (panel.Halves is not var (left, right))
            {
                finest.Add(panel);
                total += value(panel.Sum);
                return;
            }

            double own = 2 * gap(panel.Sum, left.Sum, right.Sum), both = value(left.Sum) + value(right.Sum);
            (total, doubt) = (total + both, doubt + own);
            unsure.Enqueue((panel, both), -own);
        }

        Array.ForEach(panels, Add);
        for (int split = 0; split < mostSplits && doubt > goal(total) && unsure.TryDequeue(out var worst, out double priority); split++)
        {
            (total, doubt) = (total - worst.Value, doubt + priority);
            Add(worst.Panel.Halves!.Value.Left);
            Add(worst.Panel.Halves.Value.Right);
        }

        doubt = 0;
        foreach (((Panel<T> panel, _), double priority) in unsure.UnorderedItems)
        {
            finest.AddRange(panel.Halves!.Value.Left, panel.Halves.Value.Right);
            doubt -= priority;
        }

        return (finest, doubt);
    }

    /// <summary>A stretch of sizes, with a sum over its rule. Not safe across threads.</summary>
    internal sealed class Panel<T>
    {
        private readonly JobSizes law;
        private readonly Func<List<WeightedPoint>, T> evaluate;
        private readonly double from, to, middle;
        private readonly bool isExact, isEmpty;

        private Panel(JobSizes law, double from, double to, Func<List<WeightedPoint>, T> evaluate)
        {
            (this.law, this.from, this.to, this.evaluate) = (law, from, to, evaluate);
            List<WeightedPoint> rule = [];
            law.Quadrature(from, to, to - from, rule);
            rule.RemoveAll(point => point.Weight == 0);
            isEmpty = rule.Count == 0;

            // Halving is about the middle of the mass, or a narrow law would fall whole into one half and seem to have converged.
            (double low, double high) = isEmpty ? (from, to) : (rule.Min(point => point.Position), rule.Max(point => point.Position));
            middle = (low + high) / 2;
            isExact = high - low < 1e-13 * high
                || (rule.Count <= BoxMoments.RulePoints && rule.TrueForAll(point => law.AtomAt(point.Position) > 0));
            if (rule.Count > BoxMoments.RulePoints && !isExact)
            {
                double[] moments = new double[BoxMoments.RulePoints];
                rule.ForEach(point => BoxMoments.AddPoint((point.Position - middle) / (high - middle), point.Weight, moments));
                rule.Clear();
                BoxMoments.ToRule(moments, middle, high - middle, rule);
            }

            Sum = evaluate(rule);
        }

        public T Sum { get; }

        /// <summary>The two halves, or null if the rule is the law's own atoms.</summary>
        public (Panel<T> Left, Panel<T> Right)? Halves =>
            isExact || isEmpty ? null : field ??= (new(law, from, middle, evaluate), new(law, middle, to, evaluate));

        /// <summary>The panels between ascending breaks that hold any mass.</summary>
        public static IEnumerable<Panel<T>> Between(JobSizes law, IReadOnlyList<double> breaks, Func<List<WeightedPoint>, T> evaluate) =>
            breaks.Zip(breaks.Skip(1)).Where(ends => ends.First < ends.Second)
                .Select(ends => new Panel<T>(law, ends.First, ends.Second, evaluate)).Where(panel => !panel.isEmpty);
    }
}
