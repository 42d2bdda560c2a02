using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>A time whose distribution depends on a random size: each answer is an average of the answers for one size.</summary>
internal sealed class SizeMixture : TimeDistribution
{
    /// <summary>The parts are kept for the series that they hold, but not without limit.</summary>
    private const int MostKept = 2000;

    /// <summary>Atoms at later multiples of the size are left for the average to find.</summary>
    private const int MostMultiples = 64;

    /// <summary>Sizes or times that differ by a smaller share than this are taken for one.</summary>
    private const double Inside = 1e-9;

    private readonly ConcurrentDictionary<double, TimeDistribution> _parts = new();
    private readonly Func<double, TimeDistribution> _given;
    private readonly JobSizes _law;
    private readonly SizeInterval _band;
    private readonly double _middle, _upper;

    /// <summary>Makes the mixture. Moments are asked for no more digits than probabilities, since each size costs as much.</summary>
    public SizeMixture(JobSizes law, SizeBand band, Func<double, TimeDistribution> given, Accuracy accuracy)
        : base(accuracy with { Moment = Math.Max(accuracy.Moment, accuracy.Probability) })
    {
        (_law, _given, _band) = (law, given, band.Of(law));
        (_middle, _upper) = (band.Quantile(law, 0.5), band.Quantile(law, 0.9));
    }

    public override bool MayHaveInfiniteMoments => Part(_middle).MayHaveInfiniteMoments;

    /// <summary>A time that no part ends before.</summary>
    public double Earliest { get; init; }

    /// <summary>Whether a larger size never makes the time shorter.</summary>
    public bool Rises { get; init; }

    /// <summary>Whether the parts have their atoms at the same times.</summary>
    public bool SharesAtoms { get; init; }

    internal override double Least => Earliest;

    internal override double Scale => Part(_middle).Scale;

    internal override double Blur => Part(_middle).Blur;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        AverageMoment(order, part => part.ComputeMoment(order, cancellation), cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation)
    {
        // The spread is taken about the mean as found, whose error then counts only in the second order.
        Estimate mean = ComputeMoment(1, cancellation);
        Estimate Spread(TimeDistribution part)
        {
            Estimate offset = part.ComputeMoment(1, cancellation) - mean.Value;
            return part.ComputeVariance(cancellation) + (offset * offset);
        }

        return double.IsFinite(mean.Value + mean.Error) ? AverageMoment(2, Spread, cancellation).Widened(mean.Error * mean.Error) : mean;
    }

    internal override Estimate ComputeTail(double time, Goal goal) =>
        new SizeAverage(_law, _band, (size, own) => Reached(size, time)?.ComputeTail(time, own) ?? Estimate.Exact(1), goal)
        {
            Rises = Rises,
            JumpIn = (interval, height) => JumpIn(interval, height, time, goal.Cancellation),
        }.Run().Widened(ShareError);

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation) => !_law.HasAtoms && TimePerSize > 0
        && Reached(_middle, time)?.ComputeAtom(time, cancellation).Value is null or 0
        ? Estimate.Exact(0)
        : new SizeAverage(_law, _band, (size, _) => AtomOf(size, time, cancellation), new(Accuracy.Probability, 0, cancellation))
        {
            JumpIn = (interval, height) => JumpIn(interval, height, time, cancellation),
        }.Run().Widened(ShareError);

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation)
    {
        // As elsewhere, a density is allowed two or three digits fewer than the tail.
        var goal = new Goal(50 * Accuracy.Probability / Scale, 300 * Accuracy.Probability, cancellation);
        if (_law.IsDiscrete || SharesAtoms)
        {
            Estimate Density(double size, Goal _) => Reached(size, time)?.ComputeDensity(time, cancellation) ?? Estimate.Exact(0);
            return new SizeAverage(_law, _band, Density, goal) { Order = 1, UnseenPeak = 1 / Scale }.Run();
        }

        // Atoms that move with the size add to the density. The slope of the tail has them, wherever they lie.
        var fine = new Goal(Accuracy.Probability / 2, 0, cancellation);
        Estimate? Tail(double at) =>
            at < Least || (at != time && AtomBetween(Math.Min(at, time), Math.Max(at, time)) is not null) ? null : ComputeTail(at, fine);
        var differences = new Differences(Tail, time, Tail(time)!.Value, time > 0 ? time : Scale / 16) { Goal = goal };
        Estimate slope = ComputeAtom(time, cancellation).Value > 0 ? Estimate.Unknown : differences.Central();
        return -(goal.IsMetBy(slope) ? slope : Estimate.Better(slope, differences.OneSided(+1))) with { Method = "slope of a mixture" };
    }

    internal override double? AtomBetween(double from, double to)
    {
        // An atom of one part is one of the mixture if that size has a weight of its own, or if other sizes have it too.
        List<WeightedPoint> heavy = [];
        _law.HeavyAtoms(Math.Min(_band.To, double.MaxValue), _band.Mass / 32, heavy);
        double? Of(double size, double low, double high) =>
            Part(size) is var part && part.Least > low && part.Least < high ? part.Least : part.AtomBetween(low, high);
        bool IsShared(double time) => Of(_upper, time * (1 - Inside), time * (1 + Inside)) is not null;
        return heavy.Where(atom => atom.Position > _band.From).OrderByDescending(atom => atom.Weight)
            .Select(atom => Of(atom.Position, from, to)).FirstOrDefault(time => time is not null)
            ?? (TimePerSize == 0 && Of(_middle, from, to) is { } atom && IsShared(atom) ? atom : null);
    }

    // The least time over the size, if that is the same for all, as it is for a sojourn time; otherwise 0.
    private double TimePerSize => Coincide(Part(_middle).Least / _middle, Part(_upper).Least / _upper) ? Part(_middle).Least / _middle : 0;

    // A law that is known by its transform knows the band's share only so well. In a narrow band, the blur of a jump has a share too.
    private double ShareError => ((_band.From > 0 ? _law.ErrorsAt(_band.From).Tail : 0)
        + (double.IsFinite(_band.To) ? _law.ErrorsAt(_band.To).Tail : 0)) / _band.Mass
        + (_band.To < 2 * _band.From && !_band.IsListed ? Blur * _band.To / (_band.To - _band.From) : 0);

    private TimeDistribution Part(double size)
    {
        if (_parts.Count > MostKept)
        {
            _parts.Clear();
        }

        return _parts.GetOrAdd(size, _given);
    }

    // The part for a size, unless the time lies before its least.
    private TimeDistribution? Reached(double size, double time) =>
        Part(size) is var part && (time >= part.Least || Coincide(time, part.Least)) ? part : null;

    private Estimate AtomOf(double size, double time, CancellationToken cancellation) =>
        Reached(size, time)?.ComputeAtom(time, cancellation) ?? Estimate.Exact(0);

    private Estimate AverageMoment(int order, Func<TimeDistribution, Estimate> moment, CancellationToken cancellation)
    {
        Estimate mean = new SizeAverage(_law, _band, (size, _) => moment(Part(size)), new(0, Accuracy.Moment / 2, cancellation))
        {
            Order = order,
        }.Run();
        return double.IsFinite(mean.Value) ? mean.Widened(ShareError * mean.Value) : mean;
    }

    // A sojourn time has atoms at multiples of the service time, so its tail at t jumps at the sizes that take t/k.
    private double? JumpIn(SizeInterval interval, double height, double time, CancellationToken cancellation)
    {
        double whole = time / TimePerSize, multiple = Math.Floor(whole / (interval.To * (1 - Inside))) + 1, size = whole / multiple;
        return multiple <= MostMultiples && size > interval.From * (1 + Inside)
            && (multiple == 1 || AtomOf(size, time, cancellation).Value > height)
                ? size
                : null;
    }
}
