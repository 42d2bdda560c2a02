using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>One inversion of a part of a job's transform: what to invert, where, and how well.</summary>
/// <param name="Part">The transform of a measure.</param>
/// <param name="Curve">The curve wanted. The tail is <see cref="Mass"/> less the measure up to the time.</param>
/// <param name="Time">The time, from the measure's own origin.</param>
/// <param name="Tolerance">The absolute error to aim for.</param>
internal sealed record SeriesTask(TransformPart Part, Curve Curve, double Time, double Tolerance)
{
    /// <summary>A relative error that will do as well.</summary>
    public double Relative { get; init; }

    public double Mass { get; init; }

    public AtomTrain[] Atoms { get; init; } = [];

    /// <summary>The distance to the nearest known jump, if it is less than to the origin.</summary>
    public double Distance { get; init; } = double.PositiveInfinity;

    /// <summary>An angular frequency that must be resolved.</summary>
    public double Frequency { get; init; }

    public int MostTerms { get; init; } = 1 << 18;

    /// <summary>A bound on the tail, and the rate at which it falls from there on, as a negative shift of the line.</summary>
    public Saddle Envelope { get; init; } = new(0, 0, 1);

    /// <summary>The line's damping, where the tolerance does not set it.</summary>
    public double? Damping { get; init; }

    /// <summary>The line's period over the time, where its damping is given.</summary>
    public double Stretch { get; init; } = 6;
}

/// <summary>The Fourier series of a <see cref="SeriesTask"/>, refined in whichever of its errors is too large.</summary>
internal sealed class SizedSeries
{
    private const int Batch = 128;

    // Outer times inner terms: about a second.
    private const double MostQuotients = 2.5e8;

    private readonly SeriesTask _task;
    private readonly SmoothPart _part;
    private readonly SmoothPart[] _doubts = [];
    private readonly double _aliasing;
    private readonly (OldSum Sum, double Inner) _atTime;

    private SizedSeries(SeriesTask task, SplitSources sources, BromwichLine line, SpectralFilter filter, CancellationToken cancellation)
    {
        _task = task;
        CutOff = line.Spacing * filter.Count / 2;
        int count = filter.Count;
        var values = new Complex[count];
        var errors = new double[count];
        Complex[] inPhase = sources.InnerTerms > 0 ? new Complex[count] : [], inQuadrature = [.. inPhase];
        int width = Math.Min(Batch, count);
        double largest = 1;
        Span<Complex> s = stackalloc Complex[width];
        Span<Split> main = stackalloc Split[width], others = stackalloc Split[sources.Others is null ? 1 : width];
        Span<Doubt> mainDoubts = stackalloc Doubt[inPhase.Length > 0 ? width : 0], otherDoubts = stackalloc Doubt[mainDoubts.Length];
        for (int start = 0; start < count; start += width)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(width, count - start);
            for (int k = 0; k < length; k++)
            {
                s[k] = line[start + k];
            }

            sources.Main.Evaluate(s[..length], main, mainDoubts);
            sources.Others?.Evaluate(s[..length], others, otherDoubts);
            for (int k = 0; k < length; k++)
            {
                ref Split other = ref others[sources.Others is null ? 0 : k];
                (values[start + k], errors[start + k]) = task.Part(s[k], main[k], other);
                largest = values[start + k].Size > largest ? values[start + k].Size : largest;
                if (inPhase.Length > 0)
                {
                    inPhase[start + k] = Moved(s[k], main[k], mainDoubts[k].InPhase, other, otherDoubts[k].InPhase) - values[start + k];
                    inQuadrature[start + k] =
                        Moved(s[k], main[k], mainDoubts[k].InQuadrature, other, otherDoubts[k].InQuadrature) - values[start + k];
                }
            }
        }

        // A group of terms is a signed measure, which may well exceed 1.
        double bound = task.Envelope.Shift < 0 ? task.Envelope.Bound : 2 * largest;
        _aliasing = Math.Exp(-line.Damping) * bound * (task.Curve == Curve.Tail ? 1 : 4 / task.Time - task.Envelope.Shift);
        _part = new SmoothPart(line, filter, values, errors, task.Mass, task.Atoms);
        if (inPhase.Length > 0)
        {
            _doubts = [new(line, filter, inPhase, new double[count], 0, []), new(line, filter, inQuadrature, new double[count], 0, [])];
        }

        _atTime = Sums(task.Time);
    }

    /// <summary>The angular frequency at which the filter is one half.</summary>
    public double CutOff { get; }

    public static SizedSeries Converge(SeriesTask task, SizedSources sources, SourceKind kind, CancellationToken cancellation)
    {
        double probability = task.Curve == Curve.Tail ? task.Tolerance : task.Tolerance * task.Time / 4;
        double stretch = task.Damping is not null ? task.Stretch : kind == SourceKind.Exponential ? 3 : 4;
        BromwichLine line = BromwichLine.For(task.Time, probability, stretch, task.Envelope.Shift);
        line = line with { Damping = task.Damping ?? line.Damping };
        double distance = Math.Min(task.Time, task.Distance);
        SpectralFilter filter = line.FilterFor(task.Time, distance, task.Frequency).AtMost(task.MostTerms);
        for (int doublings = 0; ;)
        {
            double frequency = (kind == SourceKind.Shifted ? 1 : 0.7) * line.Spacing * filter.Count;
            SplitSources splits = sources.For(kind, frequency, doublings, cancellation);
            if ((double)filter.Count * splits.InnerTerms > 2 * MostQuotients)
            {
                filter = filter.AtMost(filter.Count / 2);
                continue;
            }

            var series = new SizedSeries(task, splits, line, filter, cancellation);
            (OldSum sum, double inner) = series._atTime;
            double goal = Math.Max(task.Tolerance, task.Relative * Math.Abs(sum.Value + series._part.AtomsAt(task.Curve, task.Time)));
            bool affordable = (task.Curve == Curve.Tail ? 4.0 : 40.0) * filter.Count * splits.InnerTerms <= MostQuotients;
            if (!affordable || sum.Error + inner <= 2 * goal || double.IsInfinity(sum.Noise))
            {
                return series;
            }

            if (sum.Truncation > Math.Max(sum.Noise, inner) && 2 * filter.Count <= task.MostTerms)
            {
                filter = filter.Doubled;
            }
            else if (inner > Math.Max(goal, sum.Noise) && splits.InnerTerms < SizedSources.MostInnerTerms)
            {
                doublings += 2;
            }
            else if (sum.Noise > Math.Max(2 * goal, sum.Truncation) && line.Period < 8 * task.Time && 3 * filter.Count <= task.MostTerms)
            {
                line = line with { Period = Math.Min(12 * task.Time, 2.4 * line.Period) };
                filter = line.FilterFor(task.Time, distance, series.CutOff);
            }
            else
            {
                return series;
            }
        }
    }

    /// <summary>The curve at the task's time or close to it, without the task's atoms.</summary>
    public Estimate Smooth(double time)
    {
        (OldSum sum, double inner) = time == _task.Time ? _atTime : Sums(time);
        return new Estimate(sum.Value, sum.Error + inner + _aliasing, "Fourier series");
    }

    /// <summary>The curve at the task's time, given its smooth part there or with that from the series.</summary>
    public Estimate Result(Estimate? smooth = null)
    {
        Estimate part = smooth ?? Smooth(_task.Time);
        double atoms = _part.AtomsAt(_task.Curve, _task.Time);
        return part with { Value = part.Value + atoms, Error = part.Error + 4 * Estimate.Epsilon * atoms };
    }

    /// <summary>A bound on the smooth density at the task's time.</summary>
    public double Density() => _part.DensityBound(_task.Time);

    private Complex Moved(Complex s, in Split main, Complex mainDoubt, in Split others, Complex otherDoubt) =>
        _task.Part(s, main with { Rest = main.Rest + mainDoubt }, others with { Rest = others.Rest + otherDoubt }).Value;

    private (OldSum Sum, double Inner) Sums(double time)
    {
        double inner = 0;
        foreach (SmoothPart doubt in _doubts)
        {
            OldSum moved = doubt.At(_task.Curve, time);
            inner += Math.Abs(moved.Value) + moved.Error;
        }

        return (_part.At(_task.Curve, time), inner);
    }
}
