namespace PsSymbolic.Numeric;

/// <summary>
/// The ways to one value of a job's tail or density. Term by term is right at the jumps; the whole transform at once is
/// quicker where they have died out, and is the one that can take the atoms of a step law out exactly.
/// </summary>
internal sealed class SizedRoutes(
    SharingModel model, SizedSources sources, double service, Curve curve, double time, double tolerance, CancellationToken cancellation)
{
    public required AtomTrain Principal { get; init; }

    public required SecondaryAtoms Secondary { get; init; }

    /// <summary>Where the time lies, if that is narrow.</summary>
    public required Bulk? Bulk { get; init; }

    public SizedSources Sources => sources;

    public SharingModel Model => model;

    public double Service => service;

    public Curve Curve => curve;

    public double Time => time;

    public CancellationToken Cancellation => cancellation;

    public SizedTransform Transform { get; } = new(service, model.Found);

    public OwnRipple Ripple => new(this);

    /// <summary>A time before which the job has no chance worth counting of having left, or 0.</summary>
    public double Advance => Bulk?.Advance(time) is { } start && start > service ? start : 0;

    // A smooth curve gains digits almost for free, while at a kink each one costs a hundred times the work.
    private double Aim => tolerance / (Secondary == SecondaryAtoms.None ? 8 : 2.2);

    private double TermCount => AtomTrain.CountBy(time, service);

    /// <summary>The best value found; <paramref name="briefly"/>, without the long series that are the last resort.</summary>
    public Estimate Best(bool briefly = false)
    {
        if (time < Bulk?.Start)
        {
            return curve == Curve.Tail ? new Estimate(1, 1e-20, "bound") : new Estimate(0, 1e-19 / Bulk.Deviation, "bound");
        }

        Estimate best = Best(sources.Preferred, briefly);
        return Suffices(best) || briefly || sources.Preferred is SourceKind.Inverted or SourceKind.Exponential
            || (curve == Curve.Density && sources.Preferred == SourceKind.Smallest)
            ? best
            : Estimate.Better(best, Best(SourceKind.Inverted, briefly));
    }

    /// <summary>The inversion of the whole transform, with the principal atoms taken out.</summary>
    public SeriesTask WholeTask(double aim) => new(Transform.Whole(Advance), curve, time - Advance, aim)
    {
        Mass = 1,
        Atoms = Advance > 0 ? [] : [Principal],
    };

    private Estimate Best(SourceKind kind, bool briefly)
    {
        Estimate best = Estimate.Unknown;
        bool stepped = Secondary != SecondaryAtoms.None;
        if (TermCount >= 12 || Advance > 0 || stepped)
        {
            best = Whole(kind, (stepped && !briefly) || Advance > 0 ? 1 << 13 : 512);
        }

        // Long after the last jump that counts, the terms would only add up to the same value, with more round-off.
        bool smooth = best.Error < 1e3 * tolerance && TermCount > 2 * (model.Found + 12) && model.Found > 0;
        bool affordable = TermCount < 1e15 && TermCount * Math.Min(TermCount, model.Found) <= SizedTransform.MostProducts;
        if (!Suffices(best) && !smooth && affordable && !(briefly && stepped))
        {
            best = Estimate.Better(best, TermByTerm(kind, briefly ? 1 << 11 : 1 << 18));
        }

        return Suffices(best) || briefly ? best : Estimate.Better(best, Whole(kind, curve == Curve.Tail ? 1 << 18 : 1 << 13));
    }

    private bool Suffices(Estimate value) =>
        value.Error <= (curve == Curve.Tail ? tolerance : 5 * tolerance * Math.Max(1, value.Value * model.TypicalTime(service)));

    private Estimate Whole(SourceKind kind, int mostTerms)
    {
        SeriesTask task = WholeTask(Aim) with { MostTerms = mostTerms };
        double unlisted = 0;
        if (Secondary.IsListed && Secondary != SecondaryAtoms.None && Advance == 0)
        {
            var atoms = new List<AtomTrain> { Principal };
            unlisted = Secondary.AddTo(atoms, (curve == Curve.Tail ? 1 : time) * Aim / 100) + Secondary.Error;
            task = task with { Atoms = [.. atoms] };
        }

        if (curve == Curve.Density && task.Atoms.Length > 1 && Principal.MassAt(time) + Secondary.MassAt(time) > 0)
        {
            return AfterJump(task, kind);
        }

        double lowest = 50 / task.Time, own = Ripple.Above(lowest, kind, 0);
        if (own > Aim && 16 * TermCount > mostTerms && mostTerms < 1 << 13)
        {
            return Estimate.Unknown;
        }

        task = task with { Frequency = own > Aim ? 4 * Math.PI / service : 0 };
        (Estimate value, double cutOff) = Resolve(task, kind, atomsTakenOut: task.Atoms.Length > 1);
        double error = value.Error + (cutOff >= 3.9 * Math.PI / service ? 0 : own) + (curve == Curve.Tail ? unlisted : 0);
        return value with { Error = error, Method = "Fourier series" };
    }

    // The density jumps at each atom, and is smooth from there to the next.
    private Estimate AfterJump(SeriesTask task, SourceKind kind)
    {
        double next = Math.Min((TermCount + 1) * service, Secondary.FirstAfter(time)), step = (next - time) / 7;
        if (task.MostTerms * step < 100 * time)
        {
            return Resolve(task with { MostTerms = 512 }, kind, atomsTakenOut: true).Value;
        }

        SizedSeries series = SizedSeries.Converge(task with { Time = time + 3 * step, Distance = 1.5 * step }, sources, kind, cancellation);
        return Extrapolation.To(time, series.Smooth, time + step, step, 6);
    }

    // Terms whose jumps lie within a factor of 2 of one distance from the time share a series, so the work grows as log(t/u).
    private Estimate TermByTerm(SourceKind kind, int mostTerms)
    {
        long count = (long)TermCount;
        double last = TimeDistribution.Coincide(count * service, time) ? 0 : Math.FusedMultiplyAdd(-count, service, time);
        double aim = Aim / (1 + Math.Log2(count)), value = curve == Curve.Tail ? 1 : 0, error = Estimate.Epsilon * value;
        for (long end = count, first; end > 0; end = first)
        {
            double nearest = last + (count - end) * service;
            first = nearest < 2 * service ? end - 1 : Math.Max(0, end - 1 - (long)(nearest / service));
            Estimate Group(double at) => Terms(kind, first, end, at, first == end - 1 ? at : nearest, aim, mostTerms);
            double since = nearest + (end - 1 - first) * service;
            Estimate part = since > 0 ? Group(since) : curve == Curve.Tail ? new Estimate(-TermAtom(first), 0, "") : Estimate.Unknown;
            if (curve == Curve.Density && since < 1e-3 * service && part.Error > aim)
            {
                double step = SmoothStep(count);
                part = Estimate.Better(part, Extrapolation.To(since, Group, step, step));
            }

            value += part.Value;
            error += part.Error + Math.Abs(part.Value) * (since == 0 ? (8 + count) * model.Law.Precision : Estimate.Epsilon);
        }

        return new Estimate(value, error, "term-wise Fourier series");
    }

    private double TermAtom(long k) => model.IsStationary ? Principal.MassOf(k + 1) : k == model.Found ? Principal.Mass : 0;

    private Estimate Terms(SourceKind kind, long first, long end, double since, double nearest, double aim, int mostTerms)
    {
        bool rippled = end - first > 4 && Ripple.IsStretched;
        var task = new SeriesTask(Transform.Terms(first, end), curve, since, aim)
        {
            Distance = nearest,
            MostTerms = (int)Math.Clamp(1e7 / (end + (double)(end - first) * model.Found), model.Found > 0 ? 512 : mostTerms, mostTerms),
            Atoms = end - first == 1 && curve == Curve.Density ? [new AtomTrain(0, TermAtom(first), 0)] : [],
            Frequency = rippled ? 4 * Math.PI / service : 0,
        };
        (Estimate value, double cutOff) = Resolve(task, kind, atomsTakenOut: false);
        if (rippled && cutOff < 3.9 * Math.PI / service)
        {
            value = value with { Error = value.Error + Ripple.Above(cutOff, kind, 0) };
        }

        if (kind != SourceKind.Smallest && model.Found == 0)
        {
            return value;
        }

        // These terms can grow as high powers of the time, which no fixed bound on the aliasing covers: damp more, and compare.
        double damping = BromwichLine.For(since, curve == Curve.Tail ? aim : aim * since / 4).Damping;
        Estimate damped = Resolve(task with { Damping = damping + 12 }, kind, atomsTakenOut: false).Value;
        return damped with { Error = damped.Error + (end + model.Found <= 8 ? 1e-3 : 2) * Math.Abs(damped.Value - value.Value) };
    }

    // Runs a task, and again with more terms if the sizes of other jobs may leave a ripple that it did not reach.
    private (Estimate Value, double CutOff) Resolve(SeriesTask task, SourceKind kind, bool atomsTakenOut)
    {
        SizedSeries series = SizedSeries.Converge(task, sources, kind, cancellation);
        if (sources.Preferred != SourceKind.Inverted)
        {
            return (series.Result(), series.CutOff);
        }

        (double size, double frequency) = Unseen(series.CutOff);
        if (size > task.Tolerance && frequency * task.Time < 0.5 * task.MostTerms
            && frequency * service < 0.1 * SizedSources.MostInnerTerms)
        {
            series = SizedSeries.Converge(task with { Frequency = Math.Max(frequency, task.Frequency) }, sources, kind, cancellation);
            size = Unseen(series.CutOff).Size;
        }

        Estimate value = series.Result();
        return (value with { Error = value.Error + size }, series.CutOff);

        (double Size, double Frequency) Unseen(double cutOff) =>
            model.Ripples.Unseen(new RippleQuery(curve, time, service, cutOff, series.Density(), Secondary, atomsTakenOut));
    }

    // A step short enough that the size law itself is a smooth curve over the first few of them.
    private double SmoothStep(long count)
    {
        JobSizes law = model.Law;
        double step = 0.02 * Math.Min(service, Math.Min(law.Mean, 1 / model.ArrivalRate)) / (1 + count + model.Found);
        for (int attempt = 0; attempt < 6; attempt++, step /= 8)
        {
            Estimate start = Extrapolation.To(0, size => new Estimate(law.Tail(size), 0, ""), step, step);
            if (Math.Abs(start.Value - 1) + start.Error < 1e-11)
            {
                break;
            }
        }

        return step;
    }
}
