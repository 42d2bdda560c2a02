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

    /// <summary>Inversion in u, for any law.</summary>
    Inverted,
}

/// <summary>The sources of both components for one job and one resolution.</summary>
internal sealed record SplitSources(ISplitSource Main, ISplitSource? Others, int InnerTerms)
{
    /// <summary>A part of the transform at one point, with the inversion's doubt counted in its error.</summary>
    public (Complex Value, double Error) At(TransformPart part, Complex s)
    {
        Span<Split> splits = stackalloc Split[2];
        Span<Doubt> doubts = stackalloc Doubt[2];
        Main.Evaluate([s], splits[..1], doubts[..1]);
        Others?.Evaluate([s], splits[1..], doubts[1..]);
        for (int i = 0; i < 2; i++)
        {
            splits[i] = splits[i] with { Noise = splits[i].Noise + doubts[i].InPhase.Size + doubts[i].InQuadrature.Size };
        }

        return part(s, splits[0], splits[1]);
    }
}

/// <summary>Makes the split sources of one job, and keeps what they share. Safe across threads.</summary>
internal sealed class SizedSources(SharingModel model, double service)
{
    /// <summary>The most terms of the series in u.</summary>
    public const int MostInnerTerms = 1 << 15;

    private readonly BromwichLine _line = new(6 * service, 33.3);
    private ExponentLine? _known;
    private readonly SplitSources?[] _closed = new SplitSources?[(int)SourceKind.Inverted];

    /// <summary>The best way for this job. <see cref="SourceKind.Inverted"/> is always open too.</summary>
    public SourceKind Preferred { get; } = model.IsSmallest(service) ? SourceKind.Smallest
        : model.IsExponential ? SourceKind.Exponential
        : model.Law.Rational is null ? SourceKind.Inverted
        : SourceKind.Residues;

    /// <summary>The best way on a line shifted left. The exponential form picks its root well only right of the law's pole.</summary>
    public SourceKind PreferredAt(double shift) =>
        Preferred == SourceKind.Exponential && shift < 0.9 * model.Law.Abscissa ? SourceKind.Residues : Preferred;

    /// <summary>Sources that follow the size law's detail up to the angular <paramref name="frequency"/>, with terms to spare.</summary>
    public SplitSources For(SourceKind kind, double frequency, int doublings, CancellationToken cancellation)
    {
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
            _known = line = new ExponentLine(model, _line, filter.Count, line, smallest: false, cancellation);
        }

        return new SplitSources(
            new InvertedSplit(model.Main, line.Main, _line, filter, service),
            model.Others is null ? null : new InvertedSplit(model.Others, line.Others, _line, filter, service),
            filter.Count);
    }

    private ISplitSource Closed(SourceKind kind, Component component) => kind switch
    {
        SourceKind.Smallest => new ClosedSplit(component, component.Kernel.Smallest, service, fades: false),
        SourceKind.Exponential => new ClosedSplit(component, component.Kernel.Exponential, service, fades: true),
        _ => new ResidueSplit(component, model.Law.Rational!, service),
    };
}
