using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Eight neighbouring terms of the Fourier series in x of P(Y(t) &lt; x), where Y(t) is the service that the job has gained by t.
/// They come from φₙ = E(exp(−θY(t)); n others), which obeys the forward equations with θ/(n + 1) taken off the diagonal.
/// Each step leaves a <see cref="BandStep"/> behind, so any time already passed can be read again.
/// </summary>
internal sealed class ServiceBand : ForwardEquations
{
    public const int Width = 8;

    private readonly List<BandStep> _steps = [];
    private readonly List<BandSums> _series = [];
    private readonly Vector512<double> _frequencies;
    private readonly Lanes _whole, _inner, _outer;
    private readonly double _damping, _weight;
    private readonly SurgeJob _job;
    private double[] _ownShares = [], _otherShares = [];
    private double _length, _terms;
    private int _firstShare;
    private Complex _shift;

    public ServiceBand(SurgeModel model, SurgeQueueLength found, SurgeJob job, ServiceSeries series, int index)
        : base(model, found.Time, 2 * Width, 1e-17 / series.Weight(index * Width).Magnitude)
    {
        int first = index * Width, level = ServiceSeries.LevelOf(first);
        _frequencies = Vector512.CreateSequence(series.Line[first].Imaginary, series.Line.Spacing);
        (_damping, _weight, _job) = (series.Line.Abscissa, series.Weight(first).Magnitude, job);
        _whole = Lanes.Of(lane => series.Weight(first + lane));
        _inner = Lanes.Of(lane => series.Weight(first + lane) * ServiceSeries.Filter(level, first + lane));
        _outer = Lanes.Of(lane => series.Weight(first + lane) * ServiceSeries.Filter(level + 1, first + lane));

        Reset(found.Lowest, found.Probabilities.Length);
        Span<Lanes> state = Cast(State);
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = new Lanes(Vector512.Create(found.Probabilities[i]), default);
        }
    }

    /// <summary>The time to follow and the memory to keep, as a share of what one distribution may use.</summary>
    private double Cost => Math.Max(Work / 1.5e9, _terms / 3e6);

    /// <summary>The steps up to the one that holds a time; null if reaching it takes more than <paramref name="mostCost"/>.</summary>
    public List<BandStep>? Reach(double time, double mostCost, CancellationToken cancellation)
    {
        while (_steps.Count == 0 || _steps[^1].End < time)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Cost > mostCost)
            {
                return null;
            }

            Advance();
        }

        int index = IndexOf(time);
        return index == 0 || _steps[index - 1].Cost <= mostCost ? _steps : null;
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
        double fastest = _frequencies[Width - 1] / (first + 1.0), slowest = _frequencies[0] / (last + 1.0);
        return (new Complex(_damping / (first + 1.0), (fastest + slowest) / 2), (fastest - slowest) / 2);
    }

    protected override void BeginStep(double length, Complex shift, int first, int last)
    {
        (_length, _shift, _firstShare) = (length, shift, first);
        if (_ownShares.Length < last - first + 2)
        {
            (_ownShares, _otherShares) = (new double[2 * (last - first + 2)], new double[2 * (last - first + 2)]);
        }

        for (int others = first; others <= last + 1; others++)
        {
            _ownShares[others - first] = length / (others + 1.0);
            _otherShares[others - first] = ServiceSeries.OthersShare(_job, others);
        }

        Lanes total = default;
        foreach (Lanes state in Cast(State))
        {
            total = new Lanes(total.Real + state.Real, total.Imaginary + state.Imaginary);
        }

        _series.Clear();
        Record(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Apply(in TermUpdate update)
    {
        int at = update.Offset / (2 * Width), count = update.High - update.Low + 1, share = update.Low - _firstShare;
        ReadOnlySpan<Lanes> arrivals = Cast(update.Arrivals).Slice(at - 1, count + 1), term = Cast(update.Term).Slice(at, count);
        ReadOnlySpan<Lanes> departures = Cast(update.Departures).Slice(at, count + 1);
        Span<Lanes> next = Cast(update.Next).Slice(at, count), sum = Cast(update.Sum).Slice(at, count);
        ReadOnlySpan<double> own = _ownShares.AsSpan(share, count), others = _otherShares.AsSpan(share, count + 1);
        Vector512<double> up = Vector512.Create(update.Scale * update.ArrivalScale);
        Vector512<double> turn = Vector512.Create(update.Scale * _shift.Imaginary);
        Vector512<double> frequencies = update.Scale * _frequencies, totalReal = default, totalImaginary = default;
        double down = update.Scale * update.ServiceScale, stay = update.Scale * _shift.Real, damping = update.Scale * _damping;

        Vector512<double> inReal = up * arrivals[0].Real - down * others[0] * departures[0].Real;
        Vector512<double> inImaginary = up * arrivals[0].Imaginary - down * others[0] * departures[0].Imaginary;
        for (int i = 0; i < term.Length; i++)
        {
            Vector512<double> leaving = Vector512.Create(down * others[i + 1]), kept = Vector512.Create(stay - damping * own[i]);
            Vector512<double> outReal = up * arrivals[i + 1].Real - leaving * departures[i + 1].Real;
            Vector512<double> outImaginary = up * arrivals[i + 1].Imaginary - leaving * departures[i + 1].Imaginary;
            Vector512<double> spin = turn - own[i] * frequencies, oldReal = term[i].Real, oldImaginary = term[i].Imaginary;
            Vector512<double> real = inReal - outReal + (kept * oldReal - spin * oldImaginary);
            Vector512<double> imaginary = inImaginary - outImaginary + (kept * oldImaginary + spin * oldReal);
            (next[i].Real, next[i].Imaginary) = (real, imaginary);
            sum[i].Real += real;
            sum[i].Imaginary += imaginary;
            totalReal += real;
            totalImaginary += imaginary;
            inReal = outReal;
            inImaginary = outImaginary;
        }

        Record(new Lanes(totalReal, totalImaginary));
    }

    protected override void EndStep(Complex shift, Span<double> state)
    {
        Complex factor = Complex.Exp(-shift);
        foreach (ref Lanes value in Cast(state))
        {
            value = new Lanes(
                factor.Real * value.Real - factor.Imaginary * value.Imaginary,
                factor.Real * value.Imaginary + factor.Imaginary * value.Real);
        }
    }

    private static Span<Lanes> Cast(Span<double> values) => MemoryMarshal.Cast<double, Lanes>(values);

    private void Advance()
    {
        double start = Elapsed, norm = 0;
        if (Lowest > Highest)
        {
            _steps.Add(new BandStep(start, double.PositiveInfinity, 0, [], _weight * Dropped, RateDoubt, Cost));
            return;
        }

        foreach (Lanes state in Cast(State))
        {
            norm += Vector512.Sum(Vector512.Abs(state.Real) + Vector512.Abs(state.Imaginary));
        }

        Step(double.PositiveInfinity);
        _terms += _series.Count + 4;
        _steps.Add(new BandStep(start, Elapsed, _shift, [.. _series], _weight * Dropped, RateDoubt, Cost)
        {
            Length = _length,
            Rounding = _weight * norm * Rounding,
        });
    }

    private void Record(in Lanes total) => _series.Add(new BandSums(_whole.Dot(total), _inner.Dot(total), _outer.Dot(total)));

    /// <summary>Eight complex numbers.</summary>
    private struct Lanes(Vector512<double> real, Vector512<double> imaginary)
    {
        public Vector512<double> Real = real;
        public Vector512<double> Imaginary = imaginary;

        public static Lanes Of(Func<int, Complex> lane)
        {
            Lanes lanes = default;
            for (int i = 0; i < Width; i++)
            {
                Complex value = lane(i);
                lanes = new Lanes(lanes.Real.WithElement(i, value.Real), lanes.Imaginary.WithElement(i, value.Imaginary));
            }

            return lanes;
        }

        public readonly Complex Dot(in Lanes other) => new(
            Vector512.Sum(Real * other.Real - Imaginary * other.Imaginary), Vector512.Sum(Real * other.Imaginary + Imaginary * other.Real));
    }
}
