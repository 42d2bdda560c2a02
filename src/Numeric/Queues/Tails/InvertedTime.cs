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

    internal sealed override double Blur => Jumps.Closeness;

    /// <summary>The time from which the series count.</summary>
    private protected virtual double Origin => 0;

    internal sealed override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation)
    {
        if (IsAtStart(time))
        {
            return new(StartTail, 16 * Estimate.Epsilon * StartTail, "exact");
        }

        Estimate tail = DirectTail(time, absolute, relative, cancellation);
        return Misses(tail, absolute, relative) ? Improve(tail, time, RelativeGoal(tail, absolute, relative), cancellation) : tail;
    }

    internal sealed override Estimate ComputeDensity(double time, CancellationToken cancellation)
    {
        if (IsAtStart(time))
        {
            return new(StartDensity, double.IsFinite(StartDensity) ? 1e-13 * StartDensity : 0, "exact");
        }

        TailQuestion question = Question(true, time, 100 * Accuracy.Probability / Scale, 100 * Accuracy.Probability, cancellation);
        Estimate density = Ask(question, StartTail);
        return density.Error > 20 * question.Goal(density.Value) ? ImproveDensity(density, time, cancellation) : density;
    }

    /// <summary>The tail at the least time.</summary>
    private protected abstract double StartTail { get; }

    /// <summary>The density just after the least time.</summary>
    private protected abstract double StartDensity { get; }

    /// <summary>Chernoff's bound on the time past the origin, or null for a heavy tail.</summary>
    private protected abstract TailBound? Bound();

    /// <summary>Makes the answerer of one line. Its errors leave out aliasing.</summary>
    private protected abstract Func<TailQuestion, Estimate> Prepare(TailLine line, CancellationToken cancellation);

    /// <summary>A tail that missed its tolerance, by other means, to the relative error <paramref name="goal"/>.</summary>
    private protected virtual Estimate Improve(Estimate tail, double time, double goal, CancellationToken cancellation) => tail;

    /// <summary>The same for a density.</summary>
    private protected virtual Estimate ImproveDensity(Estimate density, double time, CancellationToken cancellation) => density;

    /// <summary>The tail after the least time, from the series alone.</summary>
    private protected Estimate DirectTail(double time, double absolute, double relative, CancellationToken cancellation)
    {
        Estimate tail = Ask(Question(false, time, absolute, relative, cancellation), StartTail);
        bool IsShort() => relative < 1 && tail.Error > relative * tail.Value;

        // Just past a heavy atom the tail lies far below its bound, and the first line's aliasing may hide its digits.
        if (IsShort() && tail.Value > tail.Error)
        {
            absolute = Math.Min(absolute, relative * tail.Value);
            tail = Estimate.Better(tail, Ask(Question(false, time, absolute, relative, cancellation), StartTail));
        }

        // Where Chernoff's bound is loose or there is none, the tail just found is a better one for all later times.
        double highest = Math.Pow(10, Math.Ceiling(Math.Log10(Math.Abs(tail.Value) + tail.Error)));
        return IsShort() && highest is < 1e-3 and > 1e-200
            ? Estimate.Better(tail, Ask(Question(false, time, Math.Min(absolute, relative * highest), relative, cancellation), highest))
            : tail;
    }

    /// <summary>The sum of two estimates, by the method of the first.</summary>
    private protected static Estimate Plus(Estimate first, Estimate second, double error = 0) =>
        new(first.Value + second.Value, first.Error + second.Error + error, first.Method);

    private bool IsAtStart(double time) => time <= Least || Coincide(time, Least);

    private TailQuestion Question(bool density, double time, double absolute, double relative, CancellationToken cancellation) =>
        time - Origin is > 1e-140 and < 1e140
            ? new(density, time - Origin, Blur * time, absolute, relative, cancellation)
            : throw new LimitExceededException($"The time {Require.Show(time)} is outside the limits of 1e-140 to 1e140.");

    // A density shares the line of the tail at its time.
    private Estimate Ask(TailQuestion question, double highest) => lines.Read(
        question.Time,
        highest,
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
