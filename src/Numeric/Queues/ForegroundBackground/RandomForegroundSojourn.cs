using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The FB sojourn time of a random job: that of each size, mixed over the law in the transform.</summary>
internal sealed class RandomForegroundSojourn(ForegroundBackground model) : InvertedTime(model.TimeAccuracy(givenSize: false))
{
    // The atoms of a job at 1 to this many times its size copy the law's roughness, so they are mixed in time instead.
    private const int Teeth = 6;
    private const double HeavyJob = 1e-3;

    private readonly JobSizes law = model.ServiceTimes;
    private readonly double rate = model.ArrivalRate;

    internal override double Least => law.Least;

    internal override double Scale => law.Mean / Math.Sqrt(1 - model.Load);

    private protected override double StartTail => 1 - (law.AtomAt(Least) * Alone);

    private protected override double StartDensity => Alone * (law.Density(Least) + (rate * law.AtomAt(Least)));

    // The chance that a job of the least size meets no other.
    private double Alone => (1 - (rate * Least)) * Math.Exp(-rate * Least);

    private bool IsRough => law.Knots.Length > 0 || law.HasAtoms;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) => model.Moments.Random(order, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => model.Moments.RandomVariance(cancellation);

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation)
    {
        double blur = Jumps.Closeness * time;
        var arrivals = new LoneArrivals(model.Exponent, time + blur);
        Jumps jumps = Atoms(arrivals, time - blur, time + blur, 0, 1e-20, 4e6, cancellation);
        return model.AtomEstimate(jumps, arrivals, model.Exponent.IdlePrecision + (8 * Estimate.Epsilon * (1 + (rate * time))));
    }

    internal override double? AtomBetween(double from, double to) => law.HasAtoms
        ? Atoms(new(model.Exponent, to), from, to, 1e-4, 1e-3 * Accuracy.Probability, 2e5, default).HeaviestBetween(from, to)
        : null;

    // Cutting sizes only shortens a job's stay, so E exp(−sV) is at most (σ/s) β(σ) with the σ of the whole law.
    private protected override TailBound? Bound() => law.Abscissa == 0 ? null : new(
        sigma =>
        {
            TransformValue at = law.Transform(sigma);
            double s = model.Exponent.At(sigma, at).Real;
            return (s, (sigma / s * at.Value.Real) - 1);
        },
        sigma => model.Exponent.Slope(law.Transform(sigma)).Real > 0,
        law.Abscissa,
        law.Mean);

    private protected override Func<TailQuestion, Estimate> Prepare(TailLine line, CancellationToken cancellation)
    {
        // Jobs larger than twice the time only add a constant near it, and so do those too rare to count.
        double end = Math.Min(law.Greatest, 2 * line.Time);
        while (law.Tail(end / 1.5) < 1e-3 * line.Negligible)
        {
            end /= 1.5;
        }

        double beyond = law.Tail(end), finest = Math.Min(end / 40, law.Mean / 2);
        List<double> breaks = SizePanels.Breaks(law, finest, end, 2.5, most: 24);
        SizePanels.Panel<Spectrum>[] panels = [.. SizePanels.Panel<Spectrum>.Between(law, breaks, rule => Transform(line, rule))];
        Jumps jumps = HeavyJobs(line, cancellation);
        Spectrum jumpTerms = new(line.Line, (first, terms) => jumps.Subtract(line.Line, first, terms, !law.IsDiscrete));
        double period = jumps.Missing > line.Negligible ? model.AtomStep(end) : 0, frequency = RippleFrequency(line);
        if (!SeriesReader.Reaches(line, 4096, frequency))
        {
            (frequency, period, jumps.Missing) = (0, law.Mean, 1);
        }

        FourierSum Mix(TailQuestion question, SpectralFilter filter, Func<double, double> goal)
        {
            FourierSum Sum(params ReadOnlySpan<(double, Spectrum)> parts) =>
                Spectrum.Sum(parts, question.Density, filter, question.Time, question.Cancellation);
            (List<SizePanels.Panel<Spectrum>> fine, double doubt) = SizePanels.Refine(
                panels,
                part => part.Sum(question.Density, filter, question.Time, question.Cancellation).Value,
                (whole, left, right) => Sum((1, whole), (-1, left), (-1, right)) is var gap
                    ? Math.Max(0, Math.Abs(gap.Value) + (gap.Truncation / 4) - gap.Noise) : 0,
                total => goal(total) / 2,
                mostSplits: 40 + (filter.Count / 8),
                question.Cancellation);
            FourierSum sum = Sum([(1, jumpTerms), .. fine.Select(panel => (1.0, panel.Sum))]);
            return sum with { Noise = sum.Noise + doubt };
        }

        Estimate Exact(TailQuestion question) => Plus(
            jumps.At(question.Density, question.Time, question.Blur),
            Comb(question, end, 0.1 * line.Negligible),
            question.Density || end >= 2 * line.Time ? 0 : beyond) is var exact && question.Density ? exact : exact with { Value = exact.Value + beyond };

        return question =>
        {
            Estimate exact = Exact(question);
            double ripple = model.Ripple(line, question, period, jumps.Missing, (filter, at) =>
                question with { Density = false, Time = at } is var near ? Mix(near, filter, _ => 1).Value + Exact(near).Value : 0);
            double Goal(double rest) => Math.Max(question.Goal(rest + exact.Value), ripple);
            double mostTerms = Math.Max(law.Kind == LawKind.Exact ? 4096 : question.Density ? 640 : 1536, 2 * frequency / line.Line.Spacing);
            Estimate rest = new SeriesReader(line, (filter, _) => Mix(question, filter, Goal), Goal, mostTerms, frequency).At(question.Time);
            double value = Math.Abs(rest.Value + exact.Value);
            return Plus(rest, exact, ripple + (model.Exponent.IdlePrecision * value * (1 - (line.Saddle.Shift * question.Time))));
        };
    }

    // The atom of a job at a whole number of times its size, counting only the arrivals that outlast it.
    private static double Tooth(int tooth, double idle, double outlasting, double arrivals) =>
        idle * LoneArrivals.Only(tooth - 1, outlasting, tooth * arrivals) / tooth;

    private double Idle(double size) => CutQueue.IdleShare(model.Exponent, size, law.LimitedMoment(1, size));

    private double Tooth(int tooth, double size) => Tooth(tooth, Idle(size), law.Tail(size), rate * size);

    // Sizes that hardly vary leave a ripple of their own period, which lasts for about 1/variation of them.
    private double RippleFrequency(TailLine line)
    {
        double variation = (law.Moment(2) / (law.Mean * law.Mean)) - 1;
        return !law.IsDiscrete && variation < 0.25 && line.Time / law.Mean * 20 * variation < line.Line.Damping ? 3 * Math.PI / law.Mean : 0;
    }

    private Estimate Comb(TailQuestion question, double end, double tolerance)
    {
        Estimate total = new(0, 0, "exact");
        for (int k = 1; k <= Teeth && IsRough; k++)
        {
            (int tooth, double size) = (k, (question.Time + question.Blur) / k);
            if (size < end && question.Density)
            {
                double density = Tooth(tooth, size) * law.Density(size) / tooth;
                total = Plus(total, new(density, 1e-12 * density, ""));
            }
            else if (size < end)
            {
                List<double> breaks = [size, .. SizePanels.Breaks(law, size, end, 2.5, most: 24).Where(edge => edge > size)];
                double goal = Math.Max(tolerance, question.Relative < 1 ? 0 : question.Absolute / 100);
                total = Plus(total, SizePanels.Integrate(law, u => Tooth(tooth, u), breaks, goal, 1e-12, question.Cancellation));
            }
        }

        return total;
    }

    private Jumps Atoms(LoneArrivals arrivals, double from, double to, double leastJob, double lightest, double budget, CancellationToken cancellation)
    {
        Jumps jumps = new() { Missing = arrivals.Unlisted };
        foreach ((double size, double weight) in arrivals.Sizes)
        {
            cancellation.ThrowIfCancellationRequested();
            if (weight >= leastJob)
            {
                arrivals.Add(jumps, new(size, weight * Idle(size)), (Math.Max(0, from - size), to - size), size, lightest, budget * weight);
            }
            else
            {
                jumps.Missing += weight;
            }
        }

        return jumps.Merged();
    }

    // The atoms of the jobs that have a heavy atom for their size, less the teeth, which the comb has taken already.
    private Jumps HeavyJobs(TailLine line, CancellationToken cancellation)
    {
        var arrivals = new LoneArrivals(model.Exponent, 2 * line.Time);
        Jumps jumps = Atoms(arrivals, line.Time / 8, 2 * line.Time, HeavyJob, 1e-2 * line.Negligible, 2e6, cancellation);
        jumps.Keep(20_000, law.Mean);
        foreach ((double size, double weight) in arrivals.Sizes)
        {
            for (int tooth = 1; tooth <= Teeth && weight >= HeavyJob && tooth * size <= 2 * line.Time; tooth++)
            {
                jumps.Add(tooth * size, tooth * size < line.Time / 8 ? 0 : -weight * Tooth(tooth, size), 0);
            }
        }

        return jumps.Merged();
    }

    private Spectrum Transform(TailLine line, List<WeightedPoint> rule)
    {
        CutQueue[] queues = [.. rule.Select(point => new CutQueue(model.Exponent, model.Boxes, point.Position))];
        (double closeness, bool isRough, bool isDiscrete) = (ForegroundBackground.Closeness(line), IsRough, law.IsDiscrete);
        return new(line.Line, (first, terms) =>
        {
            Span<double> teeth = stackalloc double[isRough ? Teeth : 0];
            for (int i = 0; i < queues.Length; i++)
            {
                CutQueue queue = queues[i];
                for (int tooth = 0; tooth < teeth.Length; tooth++)
                {
                    teeth[tooth] = Tooth(tooth + 1, queue.Idle, queue.Outlasting, rate * queue.Service);
                }

                for (int k = 0; k < terms.Length; k++)
                {
                    Complex s = line.Line[first + k];
                    terms[k].Add(rule[i].Weight, Term(s, queue.Service, queue.At(s, line.Saddle.Parameter, closeness), teeth, isDiscrete));
                }
            }
        });
    }

    private static TailTerm Term(Complex s, double service, DelayTransform delay, ReadOnlySpan<double> teeth, bool isDiscrete)
    {
        // Tooth k has the transform z^k, and 1 − z^k = (1 − z)(1 + … + z^(k−1)).
        (Complex z, Complex lost, _) = Elementary.Decay(s * service);
        Complex comb = 0, combLost = 0, power = 1, run = 0;
        foreach (double tooth in teeth)
        {
            (run, power) = (run + power, power * z);
            (comb, combLost) = (comb + (tooth * power), combLost + (tooth * run));
        }

        // A constant in a transform is an atom at time 0, which the filter does not see; leaving it out saves its round-off.
        Complex inverse = 1 / s, all = lost + (z * delay.Lost), density = isDiscrete ? z * delay.Found : (combLost * lost) - all;
        double rounding = 2 * Estimate.Epsilon * (FourierSum.Size(all) + FourierSum.Size(combLost * lost));
        double error = (FourierSum.Size(z) * (delay.Error + (Estimate.Epsilon * FourierSum.Size(s * service)))) + rounding;
        return new((all - (combLost * lost)) * inverse, density, error * FourierSum.Size(inverse), error);
    }
}
