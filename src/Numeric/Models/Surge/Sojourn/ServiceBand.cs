using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Eight neighbouring terms of the Fourier series in x of P(Y(t) &lt; x), where Y(t) is the service that the job has gained by t.
/// They come from φₙ = E(exp(−θY(t)); n others), which obeys the forward equations with θ/(n + 1) taken off the diagonal.
/// Each step from the series' first time on leaves a <see cref="BandStep"/> behind, so any time already passed can be read again.
/// </summary>
internal sealed class ServiceBand : ForwardEquations
{
    public const int Width = Pack.Length;

    /// <summary>The work that counts for keeping one term, which holds the memory of a series to some hundred megabytes.</summary>
    private const double KeptWork = 500;

    private readonly List<BandStep> _steps = [];
    private readonly List<BandSums> _series = [];
    private readonly Vector512<double> _frequencies, _moduli;
    private readonly Pack _whole, _inner, _outer;
    private readonly double _damping, _from;
    private readonly FollowedJob _job;
    private Vector512<double> _turns;
    private double[] _ownShares = [], _otherShares = [];
    private double _length, _kept, _pace, _mostGrowth = 2.5;
    private int _firstShare;
    private Complex _shift;

    /// <summary>The band whose lanes lie on a line from a term on, and go into each of the three sums with the given weights.</summary>
    public ServiceBand(FollowedJob job, SeriesShape shape, int first, Func<int, BandSums> weights)
        : base(job.Model, job.Found.Time, 2 * Width, shape.Negligible / weights(first).Whole.Magnitude)
    {
        _frequencies = Vector512.CreateSequence(shape.Line[first].Imaginary, shape.Line.Spacing);
        (_damping, _from, _job) = (shape.Line.Abscissa, shape.From, job);
        _whole = Pack.Of(lane => weights(first + lane).Whole);
        _inner = Pack.Of(lane => weights(first + lane).Inner);
        _outer = Pack.Of(lane => weights(first + lane).Outer);
        _moduli = Pack.Of(lane => weights(first + lane).Whole.Magnitude).Real;

        Reset(job.Found.Lowest, job.Found.Probabilities.Length);
        Span<Pack> state = Cast(State);
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = new Pack(Vector512.Create(job.Found.Probabilities[i]), default);
        }
    }

    /// <summary>The steps so far.</summary>
    public IReadOnlyList<BandStep> Steps => _steps;

    private double Spent => Work + KeptWork * _kept;

    /// <summary>Until the first time that is read, each lane turns at its own pace, which allows far longer steps.</summary>
    private bool IsRead => Elapsed >= _from * (1 - 4 * Estimate.Epsilon);

    public bool HasReached(double time) => _steps.Count > 0 && _steps[^1].End >= time;

    /// <summary>Goes on to a time, unless that takes more than the given work in all.</summary>
    public bool Reach(double time, double mostWork, CancellationToken cancellation)
    {
        while (!HasReached(time) && Spent <= mostWork)
        {
            cancellation.ThrowIfCancellationRequested();
            Advance();
        }

        return HasReached(time);
    }

    /// <summary>The first of the steps that ends at or after a time already reached.</summary>
    public int IndexOf(double time)
    {
        int low = 0, high = _steps.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = _steps[middle].End < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    protected override (Complex Shift, double Spread) Diagonal(int first, int last)
    {
        double fastest = _frequencies[Width - 1] / (first + 1.0), slowest = _frequencies[IsRead ? 0 : Width - 1] / (last + 1.0);

        // The states that turn at about the shift's pace need few terms, so it follows the bulk of them.
        double turn = Math.Clamp(_pace * _frequencies[IsRead ? Width / 2 : Width - 1], slowest, fastest);
        return (new Complex(_damping / (first + 1.0), turn), Math.Max(fastest - turn, turn - slowest));
    }

    protected override void BeginStep(double length, Complex shift, int first, int last)
    {
        (_length, _shift, _firstShare) = (length, shift, first);
        _turns = IsRead ? Vector512.Create(shift.Imaginary) : shift.Imaginary / _frequencies[Width - 1] * _frequencies;
        if (_ownShares.Length < last - first + 2)
        {
            (_ownShares, _otherShares) = (new double[2 * (last - first + 2)], new double[2 * (last - first + 2)]);
        }

        for (int others = first; others <= last + 1; others++)
        {
            _ownShares[others - first] = length / (others + 1.0);
            _otherShares[others - first] = _job.OthersShare(others);
        }

        Pack total = default;
        foreach (Pack state in Cast(State))
        {
            total += state;
        }

        _series.Clear();
        Record(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Apply(in TermUpdate update)
    {
        int count = update.Term.Length / (2 * Width) - 2, share = update.Low - _firstShare;
        ReadOnlySpan<Pack> arrivals = Read(update.Arrivals)[..(count + 1)], term = Read(update.Term).Slice(1, count);
        ReadOnlySpan<Pack> departures = Read(update.Departures).Slice(1, count + 1);
        Span<Pack> next = Cast(update.Next).Slice(1, count), sum = Cast(update.Sum).Slice(1, count);
        ReadOnlySpan<double> own = _ownShares.AsSpan(share, count), others = _otherShares.AsSpan(share, count + 1);
        Vector512<double> up = Vector512.Create(update.Scale * update.ArrivalScale), turn = update.Scale * _turns;
        Vector512<double> frequencies = update.Scale * _frequencies, norm = default;
        double down = update.Scale * update.ServiceScale, stay = update.Scale * _shift.Real, damping = update.Scale * _damping;

        Pack inflow = arrivals[0] * up - departures[0] * (down * others[0]), total = default;
        for (int i = 0; i < term.Length; i++)
        {
            Pack outflow = arrivals[i + 1] * up - departures[i + 1] * (down * others[i + 1]);
            Pack value = inflow - outflow + new Pack(Vector512.Create(stay - damping * own[i]), turn - own[i] * frequencies) * term[i];
            next[i] = value;
            sum[i] += value;
            total += value;
            norm += value.Sizes;
            inflow = outflow;
        }

        Record(total);
        return Vector512.Sum(norm);
    }

    protected override void SkipTerm() => _series.Add(default);

    protected override void EndStep(Complex shift, Span<double> state)
    {
        Pack decay = Pack.Exp(new Pack(default, -_turns)) * Math.Exp(-shift.Real);
        foreach (ref Pack value in Cast(state))
        {
            value *= decay;
        }
    }

    private static Span<Pack> Cast(Span<double> values) => MemoryMarshal.Cast<double, Pack>(values);

    private static ReadOnlySpan<Pack> Read(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Pack>(values);

    private void Advance()
    {
        double start = Elapsed, norm = 0, pace = 0, others = Lowest;
        if (Lowest > Highest)
        {
            _steps.Add(new BandStep(start, double.PositiveInfinity, 0, [], _moduli[0] * Dropped, RateError, Spent));
            return;
        }

        foreach (Pack state in Cast(State))
        {
            double size = Vector512.Sum(_moduli * state.Sizes);
            (norm, pace) = (norm + size, pace + size / ++others);
        }

        // A step has one round-off, that of its start, so it may not damp the state much while that is large. Nor may it cancel much.
        bool isRead = IsRead, isLarge = norm > 4;
        _pace = pace / norm;
        double longest = !isRead ? _from - Elapsed : isLarge ? 1.5 / (_damping * _pace) : double.PositiveInfinity;
        Step(double.PositiveInfinity, longest, _mostGrowth);
        _mostGrowth = Math.Clamp(_mostGrowth + Math.Clamp(Math.Log((isLarge ? 8 : norm > 1e-3 ? 50 : 1e3) / Cancelling), -2, 1), 2, 9);
        if (!isRead)
        {
            return;
        }

        while (_series is [_, .., { Whole.Real: 0, Whole.Imaginary: 0, Inner.Real: 0 }])
        {
            _series.RemoveAt(_series.Count - 1);
        }

        _kept += _series.Count + 4;
        _steps.Add(new BandStep(start, Elapsed, _shift, [.. _series], _moduli[0] * Dropped, RateError, Spent)
        {
            Length = _length,
            Rounding = norm * Rounding,
        });
    }

    private void Record(in Pack total) => _series.Add(new BandSums((_whole * total).Sum, (_inner * total).Sum, (_outer * total).Sum));
}
