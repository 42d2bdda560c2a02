namespace PsSymbolic.Numeric;

/// <summary>A sum of the series, with the error that more terms would lessen and the error that they would not.</summary>
internal readonly record struct Refined(double Value, double Truncation, double Floor, PathError RateError, double Work)
{
    /// <summary>The floor adds the bands' round-off in squares, so it is a deviation. This many of them make a bound.</summary>
    private const double FloorDeviations = 2;

    public double Error => Truncation + FloorDeviations * Floor;
}

/// <summary>Adds terms to a <see cref="ServiceSeries"/> until an answer is as good as required, or too dear. Safe across threads.</summary>
/// <param name="job">The job.</param>
/// <param name="shape">The series.</param>
/// <param name="slowWork">The work past which no level is added while each gains few digits.</param>
internal sealed class SeriesRefiner(FollowedJob job, SeriesShape shape, double slowWork = 4e8)
{
    /// <summary>
    /// A series that converges as 1/terms has 2.4 times its last change to go; the rest is the margin. An integral over time converges
    /// at least as the square of that, and has less than half as far to go.
    /// </summary>
    private const double Margin = 6;

    /// <summary>An oscillation about p that stays in [0, 1] is under this many times min(p, 1 − p), its overshoot included.</summary>
    private const double MostSwing = 4;

    /// <summary>The work past which no level is added, even while each divides the error by the fast gain.</summary>
    private const double MostWork = 6e9, FastGain = 30;

    /// <summary>The numbers of others, over all bands, that the memory holds.</summary>
    private const double MostStates = 4e5;

    private readonly Lock _gate = new();
    private readonly ServiceSeries _series = new(job, shape);

    public bool PassesTrial(double time, CancellationToken cancellation)
    {
        lock (_gate)
        {
            return _series.PassesTrial(time, cancellation);
        }
    }

    /// <summary>The tail at a time, or null if not even the first level gets there.</summary>
    public Refined? Tail(double time, Func<Refined, double> required, CancellationToken cancellation)
    {
        QuietPaths? quiet = null;
        double plainChange = double.PositiveInfinity, smoothedChange = double.PositiveInfinity;
        return Refine(required, level =>
        {
            if (_series.Tail(level, time, cancellation) is not { } sum)
            {
                return null;
            }

            quiet ??= new QuietPaths(job, time, 40 + shape.Line.Abscissa * job.Size - 1.5 * Math.Log(shape.Negligible));

            // Once the series is past the oscillation's frequency, two changes in a row span an octave, and so meet one of its multiples.
            // And an oscillation cannot be larger than the probability that it rides on.
            bool seesOscillation = ServiceSeries.CountAt(level) >= 2 * shape.Line.Period / job.Size * time / job.Size;
            double oscillation = quiet.Oscillation();
            Refined With(QuietPaths.Correction correction, ref double lastChange)
            {
                double change = Margin * (sum.Change + correction.Change).Magnitude, value = sum.Value + correction.Value;
                double nearEdge = MostSwing * (Math.Min(Math.Abs(value), Math.Abs(1 - value)) + change);
                double truncation = change + Math.Min(Math.Min(oscillation, nearEdge), seesOscillation ? lastChange / 2 : oscillation);
                lastChange = change;
                return new Refined(value, truncation, sum.Floor + correction.Error, sum.RateError, sum.Work);
            }

            // Taking out the jumps of the density helps only once the series can tell them apart.
            (QuietPaths.Correction atoms, QuietPaths.Correction both) = quiet.Correct(_series, level);
            (Refined plain, Refined smoothed) = (With(atoms, ref plainChange), With(both, ref smoothedChange));
            return smoothed.Error < plain.Error ? smoothed : plain;
        });
    }

    /// <summary>The mean of a weight, or null if not even the first level gets to the end of its range.</summary>
    public Refined? Mean(MomentWeight weight, double relative, CancellationToken cancellation) => Refine(
        sum => relative * sum.Value,
        level => _series.Integral(level, weight, cancellation) is { } sum
            ? new Refined(weight.At(weight.From) + sum.Value, Margin / 2 * sum.Change.Magnitude, sum.Floor, sum.RateError, sum.Work)
            : null);

    private Refined? Refine(Func<Refined, double> required, Func<int, Refined?> atLevel)
    {
        lock (_gate)
        {
            Approximation<Refined>? Try(int level, Refined? first, double before)
            {
                if (atLevel(level) is not { } sum)
                {
                    return null;
                }

                bool isFast = sum.Truncation < before / FastGain;
                double mostWork = isFast ? MostWork : Math.Clamp(3 * (first ?? sum).Work, slowWork, MostWork);
                double states = (double)ServiceSeries.CountAt(level + 1) / ServiceBand.Width * job.Found.Probabilities.Length;
                bool isLast = level == ServiceSeries.LastLevel || sum.Work > mostWork || states > MostStates || sum.Truncation <= sum.Floor;
                bool suffices = sum.Truncation <= required(sum) / 2;
                return new(sum, new(sum.Truncation), suffices, _ => isLast ? null : Try(level + 1, first ?? sum, sum.Truncation));
            }

            Refined? last = Try(ServiceSeries.FirstLevel, null, double.PositiveInfinity) is { } start ? Refinement.Run(start).Result : null;
            WorkLog.Add("Fourier series of the forward equations", (long)(last?.Work ?? 0), "steps");
            return last;
        }
    }
}
