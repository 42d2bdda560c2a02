namespace PsSymbolic.Numeric;

/// <summary>What is asked of a line: the tail or the density at a time, to an absolute and a relative tolerance.</summary>
internal readonly record struct TailQuestion(
    bool Density, double Time, double Blur, double Absolute, double Relative, CancellationToken Cancellation)
{
    /// <summary>The error to aim for when the answer is about <paramref name="value"/>.</summary>
    public double Goal(double value) => 0.5 * (Density
        ? Math.Max(Absolute, Relative * Math.Abs(value))
        : Relative < 1 ? Math.Min(Absolute, Relative * Math.Abs(value)) : Absolute);
}

/// <summary>
/// A time whose tail and density come from Fourier series, counted from an <see cref="Origin"/> before which the time cannot end.
/// </summary>
internal abstract class InvertedTime : TimeDistribution
{
    private readonly TailLines<Func<TailQuestion, Estimate>> lines;

    private protected InvertedTime(Accuracy accuracy)
        : base(accuracy) => lines = new(Bound, (line, cancellation) => WithAliasing(line, Prepare(line, cancellation)));

    /// <summary>The time from which the series count.</summary>
    private protected virtual double Origin => 0;

    internal sealed override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation)
    {
        if (IsAtStart(time))
        {
            return new(StartTail, 16 * Estimate.Epsilon * StartTail, "exact");
        }

        // Just past a heavy atom the tail lies far below its bound, and the first line's aliasing may hide its digits.
        Estimate tail = Ask(Question(false, time, absolute, relative, cancellation));
        if (relative < 1 && tail.Error > relative * tail.Value && tail.Value > tail.Error)
        {
            Estimate closer = Ask(Question(false, time, Math.Min(absolute, relative * tail.Value), relative, cancellation));
            return closer.Error < tail.Error ? closer : tail;
        }

        return tail;
    }

    internal sealed override Estimate ComputeDensity(double time, CancellationToken cancellation) =>
        IsAtStart(time)
            ? new(StartDensity, double.IsFinite(StartDensity) ? 1e-13 * StartDensity : 0, "exact")
            : Ask(Question(true, time, 100 * Accuracy.Probability / Scale, 100 * Accuracy.Probability, cancellation));

    /// <summary>The tail at the least time.</summary>
    private protected abstract double StartTail { get; }

    /// <summary>The density just after the least time.</summary>
    private protected abstract double StartDensity { get; }

    /// <summary>Chernoff's bound on the time past the origin, or null for a heavy tail.</summary>
    private protected abstract TailBound? Bound();

    /// <summary>Makes the answerer of one line. Its errors leave out aliasing.</summary>
    private protected abstract Func<TailQuestion, Estimate> Prepare(TailLine line, CancellationToken cancellation);

    /// <summary>The sum of two estimates, by the method of the first.</summary>
    private protected static Estimate Plus(Estimate first, Estimate second, double error = 0) =>
        new(first.Value + second.Value, first.Error + second.Error + error, first.Method);

    private bool IsAtStart(double time) => time <= Least || Coincide(time, Least);

    private TailQuestion Question(bool density, double time, double absolute, double relative, CancellationToken cancellation) =>
        time - Origin is > 1e-140 and < 1e140
            ? new(density, time - Origin, Jumps.Closeness * time, absolute, relative, cancellation)
            : throw new LimitExceededException($"The time {Require.Show(time)} is outside the limits of 1e-140 to 1e140.");

    // A density shares the line of the tail at its time.
    private Estimate Ask(TailQuestion question) => lines.Read(
        question.Time,
        StartTail,
        question.Density ? Accuracy.Probability : question.Absolute,
        question.Density ? Accuracy.SmallTail : question.Relative,
        answer => answer(question),
        question.Cancellation);

    private Func<TailQuestion, Estimate> WithAliasing(TailLine line, Func<TailQuestion, Estimate> answer) => question =>
    {
        // A period on, the density is at most some hundred times the tail over the time, or than it is here.
        Estimate found = answer(question);
        double aliasing = line.Aliasing(question.Time);
        if (question.Density)
        {
            aliasing = 100 * Math.Min(
                aliasing * ((1 / line.Time) - line.Saddle.Shift), Math.Exp(-line.Line.Damping) * (Math.Abs(found.Value) + (1 / Scale)));
        }

        return found with { Error = found.Error + aliasing };
    };
}
