using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The FB sojourn time of a job of one size. The series count the delay, the time past the job's own service.</summary>
internal sealed class SizedForegroundSojourn : InvertedTime
{
    private readonly ForegroundBackground model;
    private readonly JobSizes law;
    private readonly double service, rate, idle, cut, cutMean, variation;

    public SizedForegroundSojourn(ForegroundBackground model, double service, Accuracy accuracy)
        : base(accuracy)
    {
        (this.model, this.service, law, rate) = (model, service, model.ServiceTimes, model.ArrivalRate);
        cutMean = law.LimitedMoment(1, service);
        idle = CutQueue.IdleShare(model.Exponent, service, cutMean);
        cut = law.Tail(service) + law.AtomAt(service);
        variation = Math.Max(0, (law.LimitedMoment(2, service) / (cutMean * cutMean)) - 1);
    }

    internal override double Least => service;

    internal override double Scale => (service + (rate * cutMean * cutMean * (1 + variation) / (2 * idle))) / idle;

    internal override bool HasShiftedLine => !law.HasAtoms;

    private protected override double Origin => service;

    private protected override double StartTail => (rate * cutMean) - (idle * Elementary.ExpMinusOne(-rate * service));

    private protected override double StartDensity => Alone * rate * (1 + (service * law.Density(0)));

    // The chance of meeting no other job.
    private double Alone => idle * Math.Exp(-rate * service);

    private FoldedForegroundTail Folded => new(model, service, this);

    private double IdlePrecision => Estimate.Epsilon + (law.Precision * rate * cutMean / idle);

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) => model.Moments.Given(service, order);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => model.Moments.VarianceGiven(service);

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation)
    {
        if (Coincide(time, service))
        {
            return new(Alone, Alone * (IdlePrecision + (4 * Estimate.Epsilon * (1 + (rate * service)))), "exact");
        }

        Estimate listed = ListedAtom(time);
        return listed.Error > 1e-2 * Accuracy.Probability && Folded.Step > 0
            ? Estimate.Better(listed, Differences(cancellation).Atom(time))
            : HiddenAtoms.AtomAt(this, time, listed, cancellation);
    }

    /// <summary>The mass of the atoms found at a time past the least, with all that were not found as its error.</summary>
    internal Estimate ListedAtom(double time)
    {
        double blur = Jumps.Closeness * time;
        var arrivals = new LoneArrivals(model.Exponent, Math.Min(service, time));
        Jumps jumps = new();
        arrivals.Add(jumps, new(service, idle), (time - service - blur, time - service + blur), 0, 1e-30, 4e6);
        return HiddenAtoms.Listed(jumps, IdlePrecision + (16 * Estimate.Epsilon * (1 + (rate * time))));
    }

    internal override double? AtomBetween(double from, double to) =>
        service + Atoms(from - service, to - service, 1e-3 * Accuracy.Probability, 2e5).HeaviestBetween(from - service, to - service);

    private protected override Estimate Improve(Estimate tail, double time, double goal, CancellationToken cancellation)
    {
        tail = Estimate.Better(tail, Folded.At(time, goal, cancellation));
        if (law.Kind != LawKind.Exact)
        {
            return tail;
        }

        double jobs = LightTraffic.JobsNeeded(time, service, Math.Min(service, law.Greatest));
        return LightTraffic.Improve(tail, goal, rate * time, jobs, factor =>
            new SizedForegroundSojourn(new(factor * rate, law), service, Accuracy).Folded.At(time, goal / 30, cancellation));
    }

    private protected override Estimate ImproveDensity(Estimate density, double time, CancellationToken cancellation) =>
        Folded.Step > 0 ? Estimate.Better(density, Differences(cancellation).Density(time)) : density;

    private protected override TailBound? Bound() => new CutQueue(model.Exponent, model.Boxes, service).Bound();

    private protected override Func<TailQuestion, Estimate> Prepare(TailLine line, CancellationToken cancellation)
    {
        Jumps jumps = Atoms(line.Time / 8, 2 * line.Time, 1e-3 * line.Negligible, 2e6);
        bool isDiscrete = law.IsDiscrete || service <= law.Least;
        jumps.Keep(service <= law.Least ? 400_000 : 20_000, cutMean);
        List<Corner> corners = isDiscrete ? [] : AddSteps(jumps, line);
        Spectrum spectrum = Transform(line, jumps.Merged(), isDiscrete);

        double mostTerms = MostTerms(line);
        double frequency = isDiscrete ? 0 : 4 * Math.PI / cutMean;
        HiddenAtoms hidden = new(model, jumps.Missing > line.Negligible ? Math.Min(law.AtomStep, service) : 0, jumps.Missing);
        hidden = service <= law.Least && jumps.Missing > line.Negligible ? new(model, service, jumps.Missing) : hidden;
        if (line.Time / cutMean * Math.Min(1, 20 * variation) > 60)
        {
            frequency = Math.Min(frequency, 250 / line.Time);
        }
        else if (!SeriesReader.Reaches(line, mostTerms, frequency))
        {
            (frequency, hidden) = (0, new(model, cutMean, 1));
        }

        return question =>
        {
            (bool density, double time) = (question.Density, question.Time);
            Estimate exact = jumps.At(density, time, question.Blur);
            OldSum Sum(SpectralFilter filter, double at) => spectrum.Sum(density, filter, at, question.Cancellation);
            double ripple = hidden.Ripple(
                question, (slope, at) => spectrum.Sum(slope, line.Filter(), at, question.Cancellation).Value,
                at => jumps.At(false, at, 0).Value);

            // Where all jumps are known, folding is quicker than a long series.
            double terms = law.Kind == LawKind.Exact && !density && line.Time < 200 * cutMean ? Math.Min(mostTerms, 8192) : mostTerms;
            var reader = new SeriesReader(line, Sum, rest => Math.Max(question.Goal(rest + exact.Value), ripple), terms, frequency);
            Corner corner = corners.Count == 0 ? default : corners.MinBy(corner => Math.Abs(corner.Time - time));
            if (density && double.IsInfinity(corner.Jump) && Math.Abs(corner.Time - time) <= question.Blur)
            {
                return Estimate.Exact(double.PositiveInfinity);
            }

            Estimate found = Plus(reader.At(time, density ? corner : corner with { Jump = 0 }, question.Blur), exact, ripple);
            return found with { Error = found.Error + (IdlePrecision * Math.Abs(found.Value) * (1 - (line.Saddle.Shift * time))) };
        };
    }

    private TailDifferences Differences(CancellationToken cancellation) =>
        new(at => Folded.At(at, 1e-11, cancellation), service, Folded.Step);

    // Boxes, and so the cost of a term, grow with the frequency times the sizes that the line can see. Closed forms need none.
    private double MostTerms(TailLine line)
    {
        bool isCheap = law is TableSizes { Rows: <= 64 } || law.SumsUpTo(new Complex(1, 1e4) / service, service) is not null;
        double terms = isCheap ? 65536 : law.Kind == LawKind.Steps ? 2048 : line.Line.Damping < 20 ? 6144 : 16384;
        return terms * Math.Clamp(Math.Sqrt(line.Time / service), 0.5, isCheap ? 4 : 16);
    }

    private Jumps Atoms(double from, double to, double lightest, double budget)
    {
        Jumps jumps = new();
        new LoneArrivals(model.Exponent, Math.Min(service, to)).Add(jumps, new(service, idle), (from, to), 0, lightest, budget);
        return jumps.Merged();
    }

    // One arrival from the continuous part passes each step of the size density on to the delay's, after any number of cut jobs.
    // A law with knots has them taken out. For a smooth law the step at 0 may be a thin spike, so its corners only know of them.
    private List<Corner> AddSteps(Jumps jumps, TailLine line)
    {
        double end = Math.Min(service, 2 * line.Time);
        double[] knots = [0, .. law.Knots.ToArray().Concat(law.Atoms.ToArray().Select(atom => atom.Position)).Where(knot => knot < end)];
        bool takeOut = law.Knots.Length > 0 && double.IsFinite(law.Density(0));
        double Step(double size) => (size < service ? law.Density(size) : 0) - (size > 0 ? law.Density(Math.BitDecrement(size)) : 0);
        (double Size, double Step)[] steps = [.. knots.Append(service).Distinct().Select(size => (size, Step(size)))];
        Jumps edges = new();
        for (int cuts = (int)Math.Min(line.Time / 8 / service, 1e9), last = cuts + (50_000 / steps.Length);
            cuts * service < 2 * line.Time && cuts <= last; cuts++)
        {
            foreach ((double size, double step) in steps)
            {
                double delay = size + (cuts * service), chance = idle * LoneArrivals.Only(cuts, cut, rate * (service + delay));
                if (delay > 0 && delay <= 2 * line.Time && chance > 1e-6 * line.Negligible)
                {
                    edges.Add(delay, 0, takeOut ? 0 : step * rate * service * chance);
                    if (takeOut)
                    {
                        jumps.Add(delay, 0, step * rate * service * chance);
                    }
                }
            }
        }

        // Atoms of the sizes bring more corners, whose steps are not worked out.
        foreach ((double time, double atom, _) in law.Atoms.Span is [var least, ..] && least.Position < end ? jumps.All : [])
        {
            edges.Add(time, atom, double.NaN);
        }

        var all = edges.Merged().All;
        double Room(int i) => Math.Min(
            Math.Min(all[i].Time - (i > 0 ? all[i - 1].Time : 0), i + 1 < all.Count ? all[i + 1].Time - all[i].Time : line.Time),
            Math.Min(line.Time, Math.Max(2 / rate, service / 8)));
        return [.. all.Select((edge, i) => new Corner(edge.Time, edge.Step, Room(i)))];
    }

    private Spectrum Transform(TailLine line, Jumps jumps, bool isDiscrete)
    {
        var queue = new CutQueue(model.Exponent, model.Boxes, service);
        double closeness = ForegroundBackground.Closeness(line);
        return new(line.Line, (first, terms) =>
        {
            for (int k = 0; k < terms.Length; k++)
            {
                Complex s = line.Line[first + k];
                DelayTransform delay = queue.At(s, line.Saddle.Parameter, closeness);
                Complex density = isDiscrete ? delay.Found : delay.Found + delay.Joined;
                terms[k] = new(delay.Lost / s, density, delay.Error / s.Magnitude, delay.DensityError);
            }

            jumps.Subtract(line.Line, first, terms, densityHasAtoms: !isDiscrete);
        });
    }
}
