using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>
/// A time whose tail and density come from its transform. A model says what it knows in <see cref="Describe"/>; this class chooses the
/// lines, moves them to the saddle point for a far tail, and finds the atoms that the model could not list.
/// </summary>
internal abstract class InvertedTime(Accuracy accuracy) : TimeDistribution(accuracy)
{
    private const int MostLines = 48;

    /// <summary>An unshifted line meets the first absolute error with ease, and the second most often.</summary>
    private const double EasyError = 1e-9, LeastError = 1e-10;

    private ConcurrentDictionary<TailLine, LineInverter> Lines => field ??= new(1, 8);

    private ConcurrentDictionary<double, Saddle> Saddles => field ??= new(1, 8);

    internal sealed override double Blur => Jumps.Closeness;

    /// <summary>The time from which the series count. The time has no chance worth counting of ending before it.</summary>
    private protected virtual double Origin => 0;

    /// <summary>The relative error of the scale of time or of probability, such as the rounding of a load near 1 causes.</summary>
    private protected virtual double ScalePrecision => 0;

    /// <summary>Whether any part of the distribution is not an atom.</summary>
    private protected virtual bool HasDensity => true;

    /// <summary>Whether a line that is not thorough leaves any atoms out.</summary>
    private protected virtual bool HasCostlyAtoms => false;

    internal sealed override Estimate ComputeTail(double time, Goal goal)
    {
        if (IsAtStart(time))
        {
            return AtStart(Curve.Tail);
        }

        // The first try shows how small the tail is, and so what error the goal allows.
        Goal Within(double error) => new(error, 0, goal.Cancellation) { Work = goal.Work };
        Goal first = Within(Math.Max(goal.For(1), EasyError));
        Estimate tail = Near(Curve.Tail, time, first);
        double allowed = goal.For(Math.Max(0, tail.Value - tail.Error));
        if (!goal.IsMetBy(tail) && first.IsMetBy(tail) && allowed >= LeastError)
        {
            tail = Estimate.Better(tail, Near(Curve.Tail, time, Within(allowed)));
        }
        else if (!goal.IsMetBy(tail) && allowed < first.Absolute)
        {
            tail = Estimate.Better(tail, Far(Curve.Tail, time, goal) ?? Near(Curve.Tail, time, goal));
        }

        return WithScaleError(tail, Math.Abs(tail.Value));
    }

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation)
    {
        if (IsAtStart(time))
        {
            return AtStart(Curve.Density);
        }

        if (!HasDensity)
        {
            return Estimate.Exact(0);
        }

        // A tenth of what the tolerance allows; a density is asked for in passing, so it gets less work.
        var goal = new Goal(100 * Accuracy.Probability / Scale, 100 * Accuracy.Probability, cancellation) { Work = 1e9 };
        Estimate density = Near(Curve.Density, time, goal);
        if (Accuracy.SmallTail < 1 && density.Error > 1e-3 * density.Value && density.Value * time < 1e-6)
        {
            density = Estimate.Better(density, Far(Curve.Density, time, goal with { Absolute = 1e-290, Relative = 1e-4 }) ?? density);
        }

        return WithScaleError(density, Math.Abs(density.Value) * time);
    }

    internal sealed override Estimate ComputeAtom(double time, CancellationToken cancellation)
    {
        Estimate listed = ListedAtom(time, cancellation);
        if (listed.Error <= 1e-2 * Accuracy.Probability || IsAtStart(time))
        {
            return listed;
        }

        // On a lattice this is the fall itself. Elsewhere an atom that was not listed shows in the error of both tails.
        var goal = new Goal(Accuracy.Probability / 2, 0, cancellation);
        Estimate fall = ComputeTail(time * (1 - 8 * Blur), goal) - ComputeTail(time, goal);
        double beyondListed = Math.Max(0, fall.Value + fall.Error - listed.Value);
        return fall.Value - fall.Error > listed.Value
            ? fall
            : listed with { Error = Math.Min(listed.Error, beyondListed), Basis = fall.Basis };
    }

    /// <summary>A curve at the least time: the tail past any atom there, or the density just after it.</summary>
    private protected abstract Estimate AtStart(Curve curve);

    /// <summary>The transform on a line, and the facts about the line's times.</summary>
    private protected abstract TimeTransform Describe(TailLine line, CancellationToken cancellation);

    /// <summary>Chernoff's bound on the time past the origin, or null for a heavy tail.</summary>
    private protected virtual TailBound? Bound() => null;

    /// <summary>The mass of the atoms known at a time, with all that may be missing as its error.</summary>
    private protected virtual Estimate ListedAtom(double time, CancellationToken cancellation) => Estimate.Exact(0);

    /// <summary>A curve from an unshifted line.</summary>
    private protected virtual Estimate Near(Curve curve, double time, Goal goal)
    {
        // A density shares the line of the tail at its time.
        double precision = curve == Curve.Density ? Accuracy.Probability : Math.Min(goal.For(1), goal.Relative > 0 ? 1e-14 : 1e-4);
        TailLine line = TailLine.For(Elapsed(time), precision, 2, Saddle.None);

        // Listing atoms can cost more than all the rest, so a tail first tries briefly to do without.
        Estimate brief = curve == Curve.Tail && HasCostlyAtoms
            ? On(line with { IsThorough = false }, curve, time, goal with { Work = goal.Work / 8 })
            : Estimate.Unknown;
        return goal.IsMetBy(brief) ? brief : Estimate.Better(brief, On(line, curve, time, goal));
    }

    /// <summary>A curve from a line shifted to the saddle point, or null if that would gain no digits.</summary>
    internal virtual Estimate? Far(Curve curve, double time, Goal goal)
    {
        Saddle At(int rungs) => Saddles.GetOrAdd(TailLine.RoundUp(Elapsed(time), rungs), latest => Bound()?.At(latest) ?? Saddle.None);
        if (time <= Origin || At(2).Bound > 0.02)
        {
            return null;
        }

        // The steeper the tail, the fewer times can share a bound. That may be some thousand times the tail.
        int rungs = At(2).Bound < 1e-40 ? 128 : At(2).Bound < 1e-8 ? 16 : 4;
        Saddle saddle = At(rungs);
        double precision = Math.Max(1e-3 * goal.Relative, Math.Min(1e-4, goal.Absolute / saddle.Bound));
        TailLine line = TailLine.For(Elapsed(time), Math.Min(precision, goal.Ceiling / saddle.Bound), rungs, saddle);
        double bound = Math.Max(saddle.Bound, 1e-300) * Math.Exp(saddle.Shift * (Elapsed(time) - line.Latest));
        return saddle.Bound < 1e-250 || (curve == Curve.Tail && bound < goal.For(0) / 1e3)
            ? new(0, bound * (curve == Curve.Tail ? 1 : -saddle.Shift), "Chernoff's bound")
            : On(line, curve, time, goal);
    }

    private Estimate On(TailLine line, Curve curve, double time, Goal goal)
    {
        if (Lines.Count > MostLines)
        {
            Lines.Clear();
        }

        return Lines.GetOrAdd(line, key => new(key, Describe(key, goal.Cancellation))).At(curve, Elapsed(time), Blur * time, goal);
    }

    private bool IsAtStart(double time) => time <= Least * (1 + Blur);

    private double Elapsed(double time) => time - Origin is > 1e-140 and < 1e140 and var elapsed
        ? elapsed
        : throw new LimitExceededException($"The time {Require.Show(time)} is outside the limits of 1e-140 to 1e140.");

    // Stretching time by a share moves an exponential tail p by that share of p ln(1/p).
    private Estimate WithScaleError(Estimate found, double probability) => probability is > 0 and < double.PositiveInfinity
        ? found.Widened(ScalePrecision * Math.Abs(found.Value) * (1 - Math.Log(Math.Min(probability, 1))))
        : found;
}
