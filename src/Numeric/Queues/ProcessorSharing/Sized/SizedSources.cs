using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The ways to a job's splits, from the quickest to the most general.</summary>
internal enum SourceKind
{
    /// <summary>No job is smaller, so only the load matters: the closed form of deterministic sizes.</summary>
    Smallest,

    /// <summary>The closed form of exponential sizes.</summary>
    Exponential,

    /// <summary>Residues at the roots of a polynomial.</summary>
    Residues,

    /// <summary>Residues at two roots, for a long job among many of one size.</summary>
    TwoRoots,

    /// <summary>Inversion in u, for any law.</summary>
    Inverted,

    /// <summary>The same for Re s &lt; 0 too, to relative accuracy.</summary>
    Shifted,
}

/// <summary>The sources of both components for one job and one resolution.</summary>
internal sealed record SplitSources(ISplitSource Main, ISplitSource? Others, int InnerTerms)
{
    private const int Batch = 64;

    /// <summary>A part of the transform at one point, with the inversion's doubt counted in its error.</summary>
    public (Complex Value, double Error) At(TransformPart part, Complex s)
    {
        Span<Complex> value = stackalloc Complex[1];
        Span<double> error = stackalloc double[1];
        Evaluate(part, [s], value, error);
        return (value[0], error[0]);
    }

    /// <summary>The same at neighbouring points. Returns whether the doubt, which more terms lower, is most of any error.</summary>
    public bool Evaluate(TransformPart part, ReadOnlySpan<Complex> s, Span<Complex> values, Span<double> errors)
    {
        int width = Math.Min(Batch, s.Length);
        Span<Split> main = stackalloc Split[width], others = stackalloc Split[width];
        Span<Doubt> mainDoubts = stackalloc Doubt[width], otherDoubts = stackalloc Doubt[width];
        bool doubtful = false;
        for (int start = 0; start < s.Length; start += width)
        {
            ReadOnlySpan<Complex> batch = s.Slice(start, Math.Min(width, s.Length - start));
            Main.Evaluate(batch, main, mainDoubts);
            Others?.Evaluate(batch, others, otherDoubts);
            for (int k = 0; k < batch.Length; k++)
            {
                doubtful |= mainDoubts[k].Size > 4 * main[k].Noise || otherDoubts[k].Size > 4 * others[k].Noise;
                (values[start + k], errors[start + k]) = part(
                    batch[k],
                    main[k] with { Noise = main[k].Noise + mainDoubts[k].Size },
                    others[k] with { Noise = others[k].Noise + otherDoubts[k].Size });
            }
        }

        return doubtful;
    }
}

/// <summary>Makes the split sources of one job, and keeps what they share. Safe across threads.</summary>
internal sealed class SizedSources(SharingModel model, double service)
{
    /// <summary>The most terms of the series in u.</summary>
    public const int MostInnerTerms = 1 << 15;

    private const double ShiftedStretch = 10;

    private readonly BromwichLine _line = new(6 * service, 33.3);
    private ExponentLine? _known, _shifted;
    private (int Flat, int Doublings, SplitSources Sources)[] _latest = [];
    private readonly SplitSources?[] _closed = new SplitSources?[(int)SourceKind.Inverted];

    /// <summary>The best way for this job. <see cref="SourceKind.Inverted"/> is always open too.</summary>
    public SourceKind Preferred { get; } = model.IsSmallest(service) ? SourceKind.Smallest
        : model.IsExponential ? SourceKind.Exponential
        : model.Law.Rational is null ? SourceKind.Inverted
        : SourceKind.Residues;

    /// <summary>The ways on a shifted line, best first. The exponential form picks its root well only right of the law's pole.</summary>
    public SourceKind[] At(double shift) => Preferred switch
    {
        SourceKind.Smallest => [SourceKind.Smallest],
        SourceKind.Exponential when shift >= 0.9 * model.Law.Abscissa => [SourceKind.Exponential, SourceKind.Shifted],
        _ when model.Law.Least == model.Law.Greatest && service >= TwoRootSplit.LeastRatio * model.Law.Least => [SourceKind.TwoRoots],
        _ when model.Law.Rational is { Denominator.Length: <= 3 } => [SourceKind.Residues, SourceKind.Shifted],
        SourceKind.Residues => [SourceKind.Shifted, SourceKind.Residues],
        _ => [SourceKind.Shifted],
    };

    /// <summary>Sources that follow the size law's detail up to the angular <paramref name="frequency"/>, with terms to spare.</summary>
    public SplitSources For(SourceKind kind, double frequency, int doublings, CancellationToken cancellation)
    {
        if (kind == SourceKind.Shifted)
        {
            return Shifted(frequency, doublings, cancellation);
        }

        if (kind != SourceKind.Inverted)
        {
            return _closed[(int)kind] ??= new SplitSources(
                Closed(kind, model.Main), model.Others is null ? null : Closed(kind, model.Others), 0);
        }

        // Far above this, Re s is so large that the rest no longer feels the law except right at u.
        SpectralFilter filter = _line.FilterFor(service, service, frequency).AtMost(MostInnerTerms / 4);
        for (int i = 0; i < doublings && filter.Count < MostInnerTerms; i++)
        {
            filter = filter.Doubled;
        }

        ExponentLine? line = _known;
        if (line is null || line.Main.Length < filter.Count)
        {
            _known = line = new ExponentLine(model, _line, filter.Count, line, cancellation);
        }

        return new SplitSources(
            new InvertedSplit(model.Main, line.Main, _line, filter, service),
            model.Others is null ? null : new InvertedSplit(model.Others, line.Others, _line, filter, service),
            filter.Count);
    }

    private SplitSources Shifted(double frequency, int doublings, CancellationToken cancellation)
    {
        // Jobs of nearly one size leave a ripple in u, which has died out after some forty of them.
        double lumps = Math.Min(300 / service, Math.Max(8 * Math.PI / model.Exponent.MeanService, model.Ripples.Frequency(service, 0, 0)));
        double terms = Math.Min(MostInnerTerms / 2, Math.Max(frequency, lumps) * ShiftedStretch * service / (2 * Math.PI));
        int flat = (int)BitOperations.RoundUpToPowerOf2((uint)terms + 1);
        if (_latest is [var latest] && (latest.Flat, latest.Doublings) == (flat, doublings))
        {
            return latest.Sources;
        }

        ExponentLine? known = _shifted;
        BromwichLine line = known?.Line ?? new(ShiftedStretch * service, 38, ShiftedSplit.Floor(model.Exponent, service));
        SpectralFilter filter = line.FilterFor(service, service).DoubledTimes(doublings).After(flat);
        if (known is null || known.Main.Length < filter.Count)
        {
            _shifted = known = new ExponentLine(model, line, filter.Count, known, cancellation);
        }

        var sources = new SplitSources(
            new ShiftedSplit(model.Main, known, known.Main, filter, service),
            model.Others is null ? null : new ShiftedSplit(model.Others, known, known.Others, filter, service),
            filter.Count);
        _latest = [(flat, doublings, sources)];
        return sources;
    }

    private ISplitSource Closed(SourceKind kind, Component component) => kind switch
    {
        SourceKind.Smallest => new ClosedSplit(component, component.Kernel.Smallest, service, fades: false),
        SourceKind.Exponential => new ClosedSplit(component, component.Kernel.Exponential, service, fades: true),
        SourceKind.TwoRoots => new TwoRootSplit(component, service),
        _ => new ResidueSplit(component, model.Law.Rational!, service),
    };
}
