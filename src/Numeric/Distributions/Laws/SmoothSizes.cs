using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>A law with a density that is analytic inside its support. Its integrals come from Gauss rules on panels.</summary>
internal abstract class SmoothSizes : JobSizes
{
    /// <summary>How far the logarithm of the density may move across a panel.</summary>
    private protected const double PanelSwing = 6;

    private ConcurrentDictionary<int, double[]>? _heads;

    internal override LawKind Kind => LawKind.Continuous;

    internal override double Least => 0;

    internal override double Greatest => double.PositiveInfinity;

    /// <summary>The size below which the law has less mass than 1e-20.</summary>
    private protected virtual double Bottom => Least;

    /// <summary>The size past which the tail underflows.</summary>
    private protected virtual double Top => Greatest;

    private int FirstOctave => Math.ILogB(Math.Max(Bottom, 1e-9 * Mean));

    internal override void Quadrature(double from, double to, double width, List<WeightedPoint> rule)
    {
        // Panels shrink without end toward a singularity at 0. The integrand is smooth there, so their points are merged.
        int start = rule.Count;
        from = Math.Max(from, Bottom);
        double headEnd = Math.Min(to, Math.Min(from + width, Mean));
        if (from < headEnd / 3)
        {
            AddNodes(from, headEnd, width, rule);
            if (rule.Count - start > BoxMoments.RulePoints)
            {
                Span<double> moments = stackalloc double[BoxMoments.RulePoints];
                double radius = (headEnd - from) / 2;
                MoveIntoMoments(rule, start, from + radius, radius, moments);
                BoxMoments.ToRule(moments, from + radius, radius, rule);
            }

            from = headEnd;
        }

        AddNodes(from, to, width, rule);
    }

    internal override void AddHeadMoments(double to, Span<double> moments)
    {
        // The moments up to each power of 2 are kept, so that only the last part of an octave is new work.
        double from = 0;
        if (moments.Length <= BoxMoments.Count && Math.ILogB(Math.BitDecrement(Math.Min(to, Top))) is var octave && octave > FirstOctave)
        {
            from = Math.ScaleB(1, octave);
            double[] head = Head(octave);
            double power = 1;
            for (int k = 0; k < moments.Length; k++, power *= from / to)
            {
                moments[k] += head[k] * power;
            }
        }

        List<WeightedPoint> nodes = [];
        AddNodes(from, to, to * Math.Min(1, 24.0 / moments.Length), nodes);
        MoveIntoMoments(nodes, 0, 0, to, moments);
    }

    internal override void Cover(double from, double to, BoxSum boxes)
    {
        List<WeightedPoint> nodes = new(BoxMoments.RulePoints);
        Span<double> moments = stackalloc double[BoxMoments.Count];
        double radius = boxes.Width / 2;
        for (double x = Math.Max(from, Bottom), last = Math.Min(to, Top); x < last;)
        {
            // On a fifth of a panel the density is a polynomial to round-off.
            double reach = Panel(x) / 5, end = x + ((last - x) / Math.Ceiling((last - x) / reach));
            if (end - x >= BoxSum.LongStretch * boxes.Width)
            {
                end = reach >= last - x ? last : end;
                for (int i = 0; i < BoxMoments.RulePoints; i++)
                {
                    moments[i] = Density(x + ((end - x) * (1 + BoxMoments.Nodes[i]) / 2));
                }

                boxes.AddStretch(x, end, moments);
                x = end;
                continue;
            }

            end = Math.Min(last, Math.Max(x + boxes.Width, Math.BitIncrement(x)));
            moments.Clear();
            AddNodes(x, end, double.PositiveInfinity, nodes);
            MoveIntoMoments(nodes, 0, (x + end) / 2, radius, moments);
            boxes.AddBox((x + end) / 2, moments);
            x = end;
        }
    }

    /// <summary>The length of a panel from <paramref name="size"/> on which the density is as good as a polynomial, or 0.</summary>
    private protected abstract double Panel(double size);

    private protected override double PartialMomentWithin(int order, double size)
    {
        // The scale is the size, unless the moment has all but converged before it: the rest would then underflow.
        double reach = HasMoment(order) ? Math.Min(size, Math.Min(Top, Mean * Math.Pow(1e250, 1.0 / order))) : size;
        double[] moments = new double[order + 1];
        AddHeadMoments(reach, moments);
        List<WeightedPoint> nodes = [];
        AddNodes(reach, size, size * 12 / order, nodes);
        return (moments[order] > 0 ? moments[order] * Math.Pow(reach, order) : 0)
            + nodes.Sum(node => node.Weight * Math.Pow(node.Position, order));
    }

    /// <summary>E max(S − size, 0) by quadrature, for a tail whose closed form cancels.</summary>
    private protected double IntegrateExcess(double size)
    {
        List<WeightedPoint> nodes = new(BoxMoments.RulePoints);
        double total = 0, part = 1, x = Math.Max(size, Bottom);
        while (x < Top && part > 1e-18 * total)
        {
            double end = x + Panel(x);
            nodes.Clear();
            AddPanel(x, end, nodes);
            part = nodes.Sum(node => node.Weight * (node.Position - size));
            (total, x) = (total + part, end);
        }

        return total;
    }

    private static void MoveIntoMoments(List<WeightedPoint> nodes, int start, double centre, double radius, Span<double> moments)
    {
        for (int i = start; i < nodes.Count; i++)
        {
            BoxMoments.AddPoint((nodes[i].Position - centre) / radius, nodes[i].Weight, moments);
        }

        nodes.RemoveRange(start, nodes.Count - start);
    }

    private double[] Head(int octave)
    {
        ConcurrentDictionary<int, double[]> known = LazyInitializer.EnsureInitialized(ref _heads, () => new(1, 64));
        int done = octave;
        while (done > FirstOctave && !known.ContainsKey(done))
        {
            done--;
        }

        while (done < octave)
        {
            double[] moments = new double[BoxMoments.Count];
            AddHeadMoments(Math.ScaleB(1, ++done), moments);
            known[done] = moments;
        }

        return known[octave];
    }

    private void AddNodes(double from, double to, double width, List<WeightedPoint> nodes)
    {
        (from, to) = (Math.Max(from, Bottom), Math.Min(to, Top));
        double floor = Least + (1e-17 * Math.Min(Math.Min(to - Least, width), Mean)) + (1e-13 * Least);
        if (from < Math.Min(floor, to) && Panel(from) < floor - Least)
        {
            floor = Math.Min(floor, to);
            nodes.Add(new((from + floor) / 2, Tail(from) - Tail(floor)));
            from = floor;
        }

        while (from < to)
        {
            double left = to - from, length = Math.Min(Panel(from), left / Math.Max(1, Math.Ceiling((left / width) - 1e-9)));
            double end = length >= left ? to : Math.Max(from + length, Math.BitIncrement(from));
            AddPanel(from, end, nodes);
            from = end;
        }
    }

    private void AddPanel(double from, double to, List<WeightedPoint> nodes)
    {
        double radius = (to - from) / 2;
        for (int i = 0; i < BoxMoments.RulePoints; i++)
        {
            double x = from + (radius * (1 + BoxMoments.Nodes[i]));
            nodes.Add(new(x, radius * BoxMoments.Weights[i] * Density(x)));
        }
    }
}
