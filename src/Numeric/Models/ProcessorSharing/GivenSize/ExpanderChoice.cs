using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The ways to a job's expansions, from the quickest to the most general.</summary>
internal enum ExpanderKind
{
    /// <summary>No job is smaller, so only the load matters: the closed form of deterministic sizes.</summary>
    Smallest,

    /// <summary>The closed form of exponential sizes.</summary>
    Exponential,

    /// <summary>Inversion in u, for any law.</summary>
    Inverted,

    /// <summary>The same for Re s &lt; 0 too, to relative accuracy.</summary>
    Shifted,
}

/// <summary>The sources of both components for one job and one resolution.</summary>
internal sealed record Expanders(IPoleExpander Main, IPoleExpander? Others, int InnerTerms)
{
    /// <summary>A part of the transform at one point, with the truncation of the series in u counted in its error.</summary>
    public (Complex Value, double Error) At(TransformPart part, Complex s)
    {
        Span<PoleExpansion> expansions = stackalloc PoleExpansion[2];
        Span<RemainderChange> changes = stackalloc RemainderChange[2];
        Main.Evaluate([s], expansions, changes);
        Others?.Evaluate([s], expansions[1..], changes[1..]);
        return part(s, expansions[0] with { RoundOff = expansions[0].RoundOff + changes[0].Size },
            expansions[1] with { RoundOff = expansions[1].RoundOff + changes[1].Size });
    }
}

/// <summary>Makes the expansion sources of one job, and keeps what they share. Safe across threads.</summary>
internal sealed class ExpanderChoice(SharingModel model, double service)
{
    /// <summary>The most terms of the series in u.</summary>
    public const int MostInnerTerms = 1 << 15;

    private const double ShiftedStretch = 10;

    private readonly BromwichLine _line = new(6 * service, 33.3);
    private ExponentLine? _known, _shifted;
    private BromwichLine? _shiftedLine;
    private Latest? _latest;
    private Expanders? _closed;

    /// <summary>The best way for this job.</summary>
    public ExpanderKind Preferred { get; } =
        model.IsSmallest(service) ? ExpanderKind.Smallest : model.IsExponential ? ExpanderKind.Exponential : ExpanderKind.Inverted;

    private BromwichLine ShiftedLine => _shiftedLine ??= new(ShiftedStretch * service, 38, ShiftedExpander.Floor(model.Exponent, service));

    /// <summary>The way on a line with a shift. The exponential form picks its root well only right of the law's pole.</summary>
    public ExpanderKind At(double shift) =>
        shift == 0 || Preferred == ExpanderKind.Smallest || (Preferred == ExpanderKind.Exponential && shift >= 0.9 * model.Law.Abscissa)
            ? Preferred
            : ExpanderKind.Shifted;

    /// <summary>The terms of the series in u that <see cref="For"/> would take; none for a closed form.</summary>
    public int InnerTerms(ExpanderKind kind, double frequency, int doublings) =>
        kind < ExpanderKind.Inverted ? 0 : Filter(kind, frequency, doublings).Count;

    /// <summary>Sources that follow the size law's detail up to the angular <paramref name="frequency"/>, with terms to spare.</summary>
    public Expanders For(ExpanderKind kind, double frequency, int doublings, CancellationToken cancellation)
    {
        Expanders Both(Func<Component, bool, IPoleExpander> source, int terms) =>
            new(source(model.Main, true), model.Others is null ? null : source(model.Others, false), terms);
        if (kind < ExpanderKind.Inverted)
        {
            bool isSmallest = kind == ExpanderKind.Smallest;
            return _closed ??= Both((one, _) =>
                new ClosedExpander(one, isSmallest ? one.Kernel.Smallest : one.Kernel.Exponential, service, !isSmallest), 0);
        }

        // A search for the saddle point asks for the same sources again and again.
        if (_latest is { } latest && latest.Key == (kind, frequency, doublings))
        {
            return latest.Sources;
        }

        SpectralFilter filter = Filter(kind, frequency, doublings);
        ref ExponentLine? kept = ref kind == ExpanderKind.Shifted ? ref _shifted : ref _known;
        ExponentLine line = kept is { } known && known.Main.Length >= filter.Count
            ? known
            : kept = new ExponentLine(model, kind == ExpanderKind.Shifted ? ShiftedLine : _line, filter.Count, kept, cancellation);
        Expanders sources = Both(
            (one, isMain) => kind == ExpanderKind.Shifted
                ? new ShiftedExpander(one, line, isMain ? line.Main : line.Others, filter, service)
                : new InvertedExpander(one, isMain ? line.Main : line.Others, _line, filter, service),
            filter.Count);
        _latest = new((kind, frequency, doublings), sources);
        return sources;
    }

    private SpectralFilter Filter(ExpanderKind kind, double frequency, int doublings)
    {
        // Far above the cap, Re s is so large that the rest no longer feels the law except right at u.
        if (kind == ExpanderKind.Inverted)
        {
            return _line.FilterFor(service, service, frequency).AtMost(MostInnerTerms / 4).DoubledTimes(doublings);
        }

        // Jobs of nearly one size leave an oscillation in u, which has died out after some forty of them.
        double lumps = Math.Min(300 / service, 8 * Math.PI / model.Law.LimitedMoment(1, service));
        double terms = Math.Min(MostInnerTerms / 2 - 1, Math.Max(frequency, lumps) * ShiftedStretch * service / (2 * Math.PI));
        return ShiftedLine.FilterFor(service, service).DoubledTimes(doublings).After((int)BitOperations.RoundUpToPowerOf2((uint)terms + 1));
    }

    private sealed record Latest((ExpanderKind Kind, double Frequency, int Doublings) Key, Expanders Sources);
}
