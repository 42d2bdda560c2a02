using PsSymbolic.Symbolic;
using static System.FormattableString;

namespace PsSymbolic.Numeric;

/// <summary>
/// Events per unit time as a function of a clock that starts at 0: a constant, a formula in t, or measured counts.
/// Instances are immutable and safe across threads.
/// </summary>
public abstract class RateFunction
{
    private protected RateFunction()
    {
    }

    /// <summary>The stretches that measured counts leave out, each with the rate that fills it. Other rates have none.</summary>
    public virtual IReadOnlyList<RateGap> Gaps => [];

    /// <summary>Where measured counts end; the last rate is held from then on. Infinite for other rates.</summary>
    public virtual double KnownUntil => double.PositiveInfinity;

    /// <summary>Whether it was given as one number, or as a formula without t.</summary>
    public bool IsConstant => ConstantValue is not null;

    /// <summary>The rate, if it never changes.</summary>
    internal virtual double? ConstantValue => null;

    /// <summary>A rate that never changes.</summary>
    /// <exception cref="InvalidInputException">It is negative or not finite.</exception>
    public static RateFunction Constant(double rate) =>
        rate >= 0 && double.IsFinite(rate)
            ? new SteppedRate([0], [rate], double.PositiveInfinity, [])
            : throw new InvalidInputException(Invariant($"The rate is {rate}, but a rate must be finite and cannot be negative."));

    /// <summary>A rate given as a formula in <c>t</c>, such as <c>if(mod(t,50)&lt;25, 1.2, 0.2)</c>.</summary>
    /// <exception cref="InvalidInputException">The text is no formula, or has another symbol.</exception>
    public static RateFunction Parse(string formula) => FromFormula(Expr.Parse(formula));

    /// <summary>
    /// A rate given as a formula in <c>t</c>. Its jumps and bursts are found by interval arithmetic, however short they are.
    /// A time at which it is negative is refused when a computation reaches that time.
    /// </summary>
    /// <exception cref="InvalidInputException">The formula has another symbol.</exception>
    public static RateFunction FromFormula(Expr formula) => FormulaRate.Create(formula);

    /// <summary>
    /// A rate from the count of events in each interval. The clock is 0 at the first start. A step between starts of over
    /// 1.5 times the usual one holds a gap, which gets the mean of the rates on its two sides and is listed in <see cref="Gaps"/>.
    /// </summary>
    /// <param name="starts">When each interval starts, ascending; at least two.</param>
    /// <param name="counts">The events in each.</param>
    /// <exception cref="InvalidInputException">The starts are out of order, or a count is negative.</exception>
    public static RateFunction FromCounts(IReadOnlyList<double> starts, IReadOnlyList<double> counts) => SteppedRate.Create(starts, counts);

    /// <summary>The rate at a time; at a jump, the rate after it.</summary>
    public double At(double time, CancellationToken cancellation = default) => PieceAt(RequireTime(time), cancellation).At(time);

    /// <summary>The mean number of events between two times.</summary>
    public Estimate Integral(double from, double to, CancellationToken cancellation = default)
    {
        if (RequireTime(to) < RequireTime(from))
        {
            throw new InvalidInputException(Invariant($"The stretch from {from} to {to} ends before it starts."));
        }

        double sum = 0, error = 0;
        while (from < to)
        {
            cancellation.ThrowIfCancellationRequested();
            var piece = PieceAt(from, cancellation);
            double end = Math.Min(to, piece.End);
            sum += piece.Events(from, end);
            error += piece.Miscount(from, end) + 2 * Estimate.Epsilon * sum;
            from = end;
        }

        return new(sum, error, "piecewise polynomial");
    }

    /// <summary>
    /// Ascending times between 0 and <paramref name="until"/> that cut the rate into stretches where it only rises or falls.
    /// </summary>
    public IEnumerable<double> Turns(double until, CancellationToken cancellation = default)
    {
        for (double time = 0; time < RequireTime(until);)
        {
            RatePiece piece = PieceAt(time, cancellation);
            foreach (double turn in piece.Curve.Derivative().Roots().Append(piece.End).Where(turn => turn > 0 && turn < until))
            {
                yield return turn;
            }

            time = piece.End;
        }
    }

    internal static double RequireTime(double time) => Require.NotNegative(time, "time");

    /// <summary>The rate at a time that may be too late for the pieces to reach. It is not checked, and may be NaN.</summary>
    internal virtual double FarValue(double time) => At(time);

    /// <summary>The piece that starts at or before a time and ends after it.</summary>
    internal abstract RatePiece PieceAt(double time, CancellationToken cancellation = default);

    /// <summary>The piece that leads up to a time; the first one at 0.</summary>
    internal RatePiece PieceBefore(double time) => PieceAt(Math.Max(0, Math.BitDecrement(time)));
}

/// <summary>A stretch that measured counts leave out.</summary>
/// <param name="Start">When it starts.</param>
/// <param name="End">When it ends.</param>
/// <param name="Rate">The rate that fills it: the mean of its neighbours'.</param>
public readonly record struct RateGap(double Start, double End, double Rate);
