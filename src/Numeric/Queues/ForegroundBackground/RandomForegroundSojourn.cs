using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The FB sojourn time of a random job: that of each size, mixed over the law in the transform.</summary>
internal sealed class RandomForegroundSojourn(ForegroundBackground model) : InvertedTime(model.TimeAccuracy(givenSize: false))
{
    // The atoms of a job at 1 to this many times its size copy the law's roughness, so they are mixed in time instead.
    private const int Teeth = 6;
    private const double HeavyJob = 1e-4;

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
        double precision = model.Exponent.IdlePrecision + law.Precision + (16 * Estimate.Epsilon * (1 + (rate * time)));
        return HiddenAtoms.AtomAt(this, time, HiddenAtoms.Listed(jumps, precision), cancellation);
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

        // Small jobs have surely left by these times, and the larger a job the longer it stays.
        double gone = breaks.LastOrDefault(size => size > 0 && size < line.Time / (2 * Teeth) && HasLeft(size, line));
        breaks.RemoveAll(size => size < gone);
        SizePanels.Panel<Spectrum>[] panels = [.. SizePanels.Panel<Spectrum>.Between(law, breaks, rule => Transform(line, rule))];
        Jumps jumps = HeavyJobs(line, cancellation);
        Spectrum jumpTerms = new(line.Line, (first, terms) => jumps.Subtract(line.Line, first, terms, !law.IsDiscrete));
        HiddenAtoms hidden = new(model, jumps.Missing > line.Negligible ? Math.Min(law.AtomStep, end) : 0, jumps.Missing);
        double frequency = RippleFrequency(line), affordable = AffordableTerms(line, end, panels.Length);
        if (!SeriesReader.Reaches(line, Math.Max(4096, affordable), frequency))
        {
            (frequency, hidden) = (0, new(model, law.Mean, 1));
        }

        OldSum Mix(TailQuestion question, SpectralFilter filter, Func<double, double> goal)
        {
            OldSum Sum(params ReadOnlySpan<(double, Spectrum)> parts) =>
                Spectrum.Sum(parts, question.Density, filter, question.Time, question.Cancellation);
            (List<SizePanels.Panel<Spectrum>> fine, double doubt) = SizePanels.Refine(
                panels,
                part => part.Sum(question.Density, filter, question.Time, question.Cancellation).Value,
                (whole, left, right) => Sum((1, whole), (-1, left), (-1, right)) is var gap
                    ? Math.Max(0, Math.Abs(gap.Value) + (gap.Truncation / 4) - gap.Noise) : 0,
                total => goal(total) / 2,
                mostSplits: 40 + (filter.Count / 8),
                question.Cancellation);
            OldSum sum = Sum([(1, jumpTerms), .. fine.Select(panel => (1.0, panel.Sum))]);
            return sum with { Noise = sum.Noise + doubt };
        }

        Estimate Exact(TailQuestion question)
        {
            Estimate exact = Plus(jumps.At(question.Density, question.Time, question.Blur), Comb(question, end, 0.1 * line.Negligible));
            return question.Density ? exact : Plus(exact, new(beyond, beyond * (end < 2 * line.Time ? 1 : law.Precision + 1e-13), ""));
        }

        return question =>
        {
            Estimate exact = Exact(question);
            double ripple = hidden.Ripple(
                question,
                (density, at) => Mix(question with { Density = density, Time = at }, line.Filter(), _ => double.PositiveInfinity).Value,
                at => Exact(question with { Density = false, Time = at, Absolute = Accuracy.Probability }).Value);
            double Goal(double rest) => Math.Max(question.Goal(rest + exact.Value), ripple);
            double usual = law.Kind == LawKind.Exact ? 4096 : question.Density && IsRough ? 768 : 1536;
            double mostTerms = Math.Max(Math.Max(usual, affordable), 2 * frequency / line.Line.Spacing);
            bool onKink = IsOnKink(question.Time, end);
            SeriesReader reader = new(
                line, (filter, _) => Mix(question, filter, rest => Goal(rest) / (onKink ? 3 : 1)), Goal, mostTerms, frequency);
            Estimate rest = onKink ? reader.OnKink(question.Time) : reader.At(question.Time);
            double value = Math.Abs(rest.Value + exact.Value);
            return Plus(rest, exact, ripple + (model.Exponent.IdlePrecision * value * (1 - (line.Saddle.Shift * question.Time))));
        };
    }

    // The atom of a job at a whole number of times its size, counting only the arrivals that outlast it.
    private static double Tooth(int tooth, double idle, double outlasting, double arrivals) =>
        idle * LoneArrivals.Only(tooth - 1, outlasting, tooth * arrivals) / tooth;

    private bool HasLeft(double size, TailLine line) =>
        size < law.Least || new CutQueue(model.Exponent, model.Boxes, size).Bound().At(0.5 * line.Time).Bound < 1e-2 * line.Negligible;

    private double Idle(double size) => CutQueue.IdleShare(model.Exponent, size, law.LimitedMoment(1, size));

    private double Tooth(int tooth, double size) => Tooth(tooth, Idle(size), law.Tail(size), rate * size);

    // Sizes that hardly vary leave a ripple of their own period, which lasts for about 1/variation of them.
    private double RippleFrequency(TailLine line)
    {
        double variation = (law.Moment(2) / (law.Mean * law.Mean)) - 1;
        return !law.IsDiscrete && variation < 0.25 && line.Time / law.Mean * 20 * variation < line.Line.Damping
            ? 3 * Math.PI / law.Mean
            : 0;
    }

    // The work is the terms times the panels, and a panel spans some twenty radians of the highest term. A narrow law needs few.
    private double AffordableTerms(TailLine line, double end, int panels)
    {
        const double Work = 1e5;
        double more = line.Line.Spacing * Math.Max(0, end - law.Quantile(1e-9)) / 20;
        return Math.Min(32768, 2 * Work / (panels + Math.Sqrt((panels * panels) + (4 * more * Work))));
    }

    // Kinks lie at sums of knots and atoms. If those are few and on a coarse lattice with the time, no other kink is close to it.
    private bool IsOnKink(double time, double end)
    {
        if (!IsRough || law.IsDiscrete || law is TableSizes { Rows: > 64 })
        {
            return false;
        }

        IEnumerable<double> marks = law.Knots.ToArray().Concat(law.Atoms.ToArray().Select(atom => atom.Position));
        return Lattice.CommonStep([time, .. marks.Where(size => size <= end)], time / 64) > 0;
    }

    private Estimate Comb(TailQuestion question, double end, double tolerance)
    {
        Estimate total = Estimate.Exact(0);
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

    private Jumps Atoms(
        LoneArrivals arrivals, double from, double to, double leastJob, double lightest, double budget, CancellationToken cancellation)
    {
        Jumps jumps = new() { Missing = arrivals.Unlisted };
        budget /= Math.Max(1e-9, 1 - law.Tail(to));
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
            // Long runs are worth the threads. The sum is taken in one order, so they do not change its value.
            (int count, TailTerm[][] parts) = (terms.Length, new TailTerm[queues.Length][]);
            void Fill(int i)
            {
                CutQueue queue = queues[i];
                double[] teeth = new double[isRough ? Teeth : 0];
                for (int tooth = 0; tooth < teeth.Length; tooth++)
                {
                    teeth[tooth] = Tooth(tooth + 1, queue.Idle, queue.Outlasting, rate * queue.Service);
                }

                parts[i] = new TailTerm[count];
                for (int k = 0; k < count; k++)
                {
                    Complex s = line.Line[first + k];
                    parts[i][k] = Term(s, queue.Service, queue.At(s, line.Saddle.Parameter, closeness), teeth, isDiscrete);
                }
            }

            Threads.For(queues.Length, Fill, inParallel: first + count > 256);
            for (int i = 0; i < parts.Length; i++)
            {
                for (int k = 0; k < count; k++)
                {
                    terms[k].Add(rule[i].Weight, parts[i][k]);
                }
            }
        });
    }

    private static TailTerm Term(Complex s, double service, DelayTransform delay, ReadOnlySpan<double> teeth, bool isDiscrete)
    {
        // Tooth k has the transform z^k, and 1 − z^k = (1 − z)(1 + … + z^(k−1)).
        (Complex z, Complex lost, _) = Elementary.Decay(s * service);
        Complex combLost = 0, power = 1, run = 0;
        foreach (double tooth in teeth)
        {
            (run, power) = (run + power, power * z);
            combLost += tooth * run;
        }

        // A constant in a transform is an atom at time 0, which the filter does not see; leaving it out saves its round-off.
        Complex inverse = Elementary.Reciprocal(s), all = lost + (z * delay.Lost);
        Complex density = isDiscrete ? z * delay.Found : (combLost * lost) - all;
        double rounding = 2 * Estimate.Epsilon * (all.Size + (combLost * lost).Size);
        double error = (z.Size * (delay.Error + (Estimate.Epsilon * (s * service).Size))) + rounding;
        return new((all - (combLost * lost)) * inverse, density, error * inverse.Size, error);
    }
}
