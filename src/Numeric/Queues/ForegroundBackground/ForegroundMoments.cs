using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// The moments of the FB sojourn time. For a given size they are closed forms in the moments of the cut sizes, which are taken in
/// units of the job's own service time; for a random job those are averaged over the law.
/// </summary>
internal sealed class ForegroundMoments(ForegroundBackground model)
{
    private const int Spread = 0;

    // By order; the entry for the spread gives the mean and the variance.
    private static readonly Interpreter?[] Formulas = new Interpreter?[TimeDistribution.HighestOrder + 1];

    private delegate double OfJob(double service, ReadOnlySpan<double> inputs);

    private JobSizes Law => model.ServiceTimes;

    public Estimate Given(double service, int order)
    {
        double[] inputs = Inputs(service, order);
        double moment = Formula(order).At(inputs) * Math.Pow(service, order);
        return WaitingFormula.Finite(moment, Precision(service, inputs, order), "closed form");
    }

    public Estimate VarianceGiven(double service)
    {
        double[] inputs = Inputs(service, 2);
        return WaitingFormula.Finite(MeanAndVariance(service, inputs).Variance, Precision(service, inputs, 2), "closed form");
    }

    public Estimate Random(int order, CancellationToken cancellation)
    {
        Interpreter formula = Formula(order);
        return Average(order, (service, inputs) => formula.At(inputs) * Math.Pow(service, order), cancellation);
    }

    public Estimate RandomVariance(CancellationToken cancellation)
    {
        Estimate mean = Law.HasMoment(2) ? Random(1, cancellation) : default;
        Estimate variance = Average(2, (service, inputs) => MeanAndVariance(service, inputs) is var job
            ? job.Variance + ((job.Mean - mean.Value) * (job.Mean - mean.Value)) : 0, cancellation);

        // The mean's own error moves this sum only in the second order, but the rounding of each job's mean does in the first.
        double rounding = mean.Value * ((4 * Estimate.Epsilon) + (4 * model.Load * Law.Precision));
        return double.IsFinite(variance.Value)
            ? variance with { Error = variance.Error + (mean.Error * mean.Error) + (2 * rounding * Math.Sqrt(variance.Value)) }
            : variance;
    }

    private static Interpreter Formula(int order) => Formulas[order] ??= order == Spread
        ? WaitingFormula.Compile(2, (series, _, _) => [series.ForegroundMoment(1, 1), series.ForegroundVariance(1)])
        : WaitingFormula.Compile(order, (series, _, _) => [series.ForegroundMoment(order, 1)]);

    private static (double Mean, double Variance) MeanAndVariance(double service, ReadOnlySpan<double> inputs)
    {
        Span<double> outputs = stackalloc double[2];
        Formula(Spread).Evaluate(inputs, outputs);
        return (outputs[0] * service, outputs[1] * service * service);
    }

    private double Precision(double service, ReadOnlySpan<double> inputs, int order) =>
        2 * order * (CutLoad.IdlePrecision(model.Exponent, service, inputs[1]) + Law.Precision + (8 * Estimate.Epsilon));

    private double[] Inputs(double service, int order)
    {
        double[] inputs = new double[order + 3];
        Span<double> moments = inputs.AsSpan(0, order + 2);
        double tail = Law.Tail(service);
        if (Law is not TableSizes && Math.Max(Math.Abs(Math.Log10(service)), Math.Abs(Math.Log10(Law.Mean))) * order < 60 && order < 6)
        {
            for (int j = 1; j < moments.Length; j++)
            {
                moments[j] = Law.PartialMoment(j, service) / Math.Pow(service, j);
            }
        }
        else
        {
            Law.AddHeadMoments(service, moments);
        }

        foreach (ref double moment in moments)
        {
            moment += tail;
        }

        (inputs[0], inputs[1]) = (model.ArrivalRate * service, CutQueue.IdleShare(model.Exponent, service, moments[1] * service));
        return inputs;
    }

    // The average of a function that grows as (u/(1 − ρ))^order.
    private Estimate Average(int order, OfJob of, CancellationToken cancellation)
    {
        if (!Law.HasMoment(order))
        {
            return Estimate.Exact(double.PositiveInfinity);
        }

        Estimate sum = Law.IsDiscrete ? SumOverAtoms(order, of, cancellation) : Integrate(order, of, cancellation);
        return WaitingFormula.Finite(sum.Value, sum.Error / sum.Value, Law.IsDiscrete ? "sum over sizes" : "quadrature over sizes");
    }

    // The integral over some panels, with the round-off of its terms.
    private Estimate Panels(int order, OfJob of, List<double> breaks, double absolute, double relative, CancellationToken cancellation)
    {
        double worst = 0;
        double Term(double service, bool isError)
        {
            double[] inputs = Inputs(service, order);
            double precision = Precision(service, inputs, order);
            worst = Math.Max(worst, precision);
            return of(service, inputs) * (isError ? precision : 1);
        }

        CutLoad.Graded(breaks, service => CutQueue.IdleShare(model.Exponent, service, Law.LimitedMoment(1, service)));
        Estimate sum = SizePanels.Integrate(Law, service => Term(service, isError: false), breaks, absolute, relative, cancellation);
        double rounding = worst < relative / 8
            ? worst * sum.Value
            : 2 * SizePanels.Integrate(Law, service => Term(service, isError: true), breaks, 0, 0.1, cancellation).Value;
        return sum with { Error = sum.Error + Math.Abs(rounding) };
    }

    private Estimate Integrate(int order, OfJob of, CancellationToken cancellation)
    {
        double tolerance = Math.Max(model.Accuracy.Moment / 8, order * (model.Exponent.IdlePrecision + Law.Precision));
        double end = double.IsFinite(Law.Greatest) ? Law.Greatest : 16 * Law.Mean, limit = Math.Pow(model.Exponent.Idle, -order);
        List<double> breaks = SizePanels.Breaks(Law, 1e-3 * Law.Mean, end, 4, most: 100_000);
        Estimate sum = Panels(order, of, breaks, 0, tolerance, cancellation);
        for (double gapBefore = double.PositiveInfinity; end < Law.Greatest && double.IsFinite(sum.Value);)
        {
            // What lies beyond is E(S^k; S > end) times a ratio between its value here and its limit. Two small gaps rule out luck.
            Estimate beyond = Law.UpperMoment(order, end, closely: true);
            double ratio = of(end, Inputs(end, order)) / Math.Pow(end, order);
            double gap = Math.Abs(ratio - limit), doubt = beyond.Value * Math.Min(Math.Max(gap, gapBefore), ratio + limit);
            double next = end * (end > 1e6 * Law.Mean ? 64 : 4);
            bool leavesRange = Math.Pow(next, order) * limit > 1e290 || (Law.Abscissa == 0 && Law.Density(next) < 1e-290);
            if (doubt < tolerance * sum.Value || Law.Tail(end) == 0 || leavesRange)
            {
                double rounding = beyond.Error + (2 * order * model.Exponent.IdlePrecision * beyond.Value);
                return new(sum.Value + (beyond.Value * limit), sum.Error + doubt + (rounding * limit), "");
            }

            breaks = [end, .. SizePanels.Breaks(Law, end, next, 8, most: 100_000).Where(edge => edge > end)];
            Estimate part = Panels(order, of, breaks, tolerance * sum.Value / 16, tolerance / 2, cancellation);
            (sum, end, gapBefore) = (new(sum.Value + part.Value, sum.Error + part.Error, ""), next, gap);
        }

        return sum;
    }

    private Estimate SumOverAtoms(int order, OfJob of, CancellationToken cancellation)
    {
        double[] partial = new double[order + 2], inputs = new double[order + 3];
        double total = 0, error = 0, previous = 0;
        foreach ((double size, double weight) in Law.EachAtom())
        {
            cancellation.ThrowIfCancellationRequested();
            double tail = Law.Tail(size), ratio = previous / size, power = ratio;
            for (int j = 1; j < partial.Length; j++, power *= ratio)
            {
                inputs[j] = tail + (partial[j] = (partial[j] * power) + weight);
            }

            double idle = 1 - (model.ArrivalRate * size * inputs[1]);
            bool isRunning = idle > CutLoad.SmallIdle;
            inputs[0] = model.ArrivalRate * size;
            inputs[1] = isRunning ? idle : CutQueue.IdleShare(model.Exponent, size, size * inputs[1]);
            double term = weight * of(size, inputs);
            double precision = isRunning ? 2 * order * ((Law.Precision / idle) + (8 * Estimate.Epsilon)) : Precision(size, inputs, order);
            (total, error, previous) = (total + term, error + (term * precision), size);
        }

        return new(total, error, "");
    }
}
