using PsSymbolic.Symbolic;
using static System.FormattableString;

namespace PsSymbolic.Numeric;

/// <summary>
/// Cuts a formula in time into polynomial pieces, from time 0 on. A piece is accepted on a bound over all of it, never on samples,
/// so no jump, burst or oscillation is stepped over.
/// </summary>
internal sealed class RateResolver(Expr formula, Interpreter rate)
{
    public const int Degree = 16;

    /// <summary>A number of events too small to matter.</summary>
    private const double Negligible = 1e-16;

    private const double Shortest = 1e-60;
    private const double Latest = 1e150;

    /// <summary>The limits on the pieces, and on the steps of the formula that are evaluated to find them.</summary>
    private const double MostPieces = 110_000, MostWork = 1.65e8;

    private readonly RateEnclosure _enclosure = new(formula);
    private double _work, _pieces;

    /// <summary>The pieces in order. The sequence throws when it reaches a time where the formula is no rate.</summary>
    public IEnumerable<RatePiece> Pieces()
    {
        for (double from = 0, to = 1; from < Latest; (from, to) = (to, 2 * to))
        {
            foreach (var piece in Stretches(from, to).SelectMany(Resolve))
            {
                _pieces++;
                if (FirstNegative(piece) is not { } time)
                {
                    yield return piece;
                    continue;
                }

                if (time > piece.Start)
                {
                    yield return new(piece.Curve.On(piece.Start, time), piece.Error);
                }

                throw new InvalidInputException(Invariant(
                    $"The rate {Quoted} is negative from t = {time:G6}. If it is meant to stop at zero, write max(0, ...)."));
            }
        }

        throw new LimitExceededException(Invariant($"The answer needs the rate {Quoted} past the limit of t = {Latest:0e0}."));
    }

    public static LimitExceededException PastLimit(double time) => new(Invariant(
        $"The rates jump or turn so often that following them reaches its limit by about t = {time:G3}, and the answer lies later. ")
        + "Ask about earlier times or a smaller job, or replace a fast oscillation with its mean.");

    private string Quoted => FormulaReader.Quote(formula.ToString());

    private static double? FirstNegative(RatePiece piece)
    {
        if (piece.Curve.Level >= piece.Curve.Spread)
        {
            return null;
        }

        var raised = piece.Curve.Plus(1, Chebyshev.Constant(piece.Start, piece.End, 2 * piece.Error));
        return raised.At(piece.Start) < 0 ? piece.Start : raised.Roots() is [var first, ..] ? first : null;
    }

    private static bool IsIndivisible(double from, double to) => to <= Math.BitIncrement(from) || to - from < Shortest;

    private static bool IsFlat(Interval range, double length) =>
        double.IsFinite(range.Width) && (range.Width <= 2 * Estimate.Epsilon * Math.Abs(range.High) || range.Width * length <= Negligible);

    /// <summary>The longest stretches on which no branch changes, and between them slivers too short to matter.</summary>
    private IEnumerable<Stretch> Stretches(double from, double to)
    {
        var ends = new Stack<double>([to]);
        var branches = new double[_enclosure.Length];
        Stretch? open = null;
        while (ends.TryPeek(out double end))
        {
            Charge(from, 1);
            var range = _enclosure.Explore(from, end, branches);
            bool decided = !Array.Exists(branches, double.IsNaN), indivisible = IsIndivisible(from, end);
            if (!decided && !indivisible && !IsFlat(range, end - from))
            {
                ends.Push(from + (end - from) / 2);
                continue;
            }

            if (decided && open is { Slack: 0, Branches: { } known } && branches.AsSpan().SequenceEqual(known))
            {
                open = open with { End = end };
            }
            else if (!decided && open is { Branches: not null } && end - from <= 16 * Estimate.Epsilon * end
                && range.Width < double.MaxValue)
            {
                open = open with { End = end, Slack = open.Slack + range.Width * (end - from + Estimate.Epsilon * end) };
            }
            else
            {
                if (open is not null)
                {
                    yield return open;
                }

                open = new(from, end, decided ? [.. branches] : null, range);
            }

            from = ends.Pop();
        }

        yield return open!;
    }

    private IEnumerable<RatePiece> Resolve(Stretch stretch)
    {
        if (stretch.Branches is not { } branches)
        {
            yield return Sliver(stretch.Start, stretch.End, stretch.Range);
            yield break;
        }

        var ends = new Stack<double>([stretch.End]);
        for (double from = stretch.Start; ends.TryPeek(out double end);)
        {
            Charge(from, 16);
            var range = _enclosure.Range(from, end, branches);
            var piece = IsFlat(range, end - from) || IsIndivisible(from, end) ? Sliver(from, end, range) : Fit(from, end, branches);
            if (piece is null)
            {
                ends.Push(from + (end - from) / 2);
                continue;
            }

            yield return end == stretch.End ? piece with { Slack = stretch.Slack } : piece;
            from = ends.Pop();
        }
    }

    private RatePiece Sliver(double from, double to, Interval range)
    {
        if (double.IsFinite(range.Width) && range.Width * (to - from) <= 1e-6 * Math.Max(1, Math.Abs(range.Low) * (to - from)))
        {
            double level = range.High >= 0 ? Math.Max(0, range.Middle) : range.Middle;
            return new(Chebyshev.Constant(from, to, level), range.Width / 2 + 2 * Estimate.Epsilon * Math.Abs(level));
        }

        // Intervals cannot see that a singularity such as that of sin(t)/t is removable; the value beside it can.
        double value = rate.At(to);
        return Math.Abs(value) * (to - from) <= Negligible
            ? new(Chebyshev.Constant(from, to, value), Math.Abs(value))
            : throw new InvalidInputException(
                Invariant($"The rate {Quoted} has no finite real value near t = {from:G6}. ")
                + "Bound it with min or max, or leave that time out with if.");
    }

    private RatePiece? Fit(double from, double to, double[] branches)
    {
        // A function within M of a constant on the Bernstein ellipse of parameter r is interpolated to 4 M r^−n/(r − 1) at degree n
        // (Trefethen, Approximation Theory and Approximation Practice, Theorem 8.2). A disc of k half-lengths holds r = k + √(k² − 1).
        double half = (to - from) / 2, middle = from + half, miss = double.PositiveInfinity;
        foreach (double reach in (ReadOnlySpan<double>)[4, 10, 40])
        {
            double ellipse = reach + Math.Sqrt(reach * reach - 1);
            miss = double.MinNumber(
                miss, 4 * _enclosure.Over(new(middle, reach * half), branches).Radius / Math.Pow(ellipse, Degree) / (ellipse - 1));
        }

        double roundOff = 0;
        foreach (double time in (ReadOnlySpan<double>)[middle - half / 2, middle, to])
        {
            roundOff = Math.Max(roundOff, _enclosure.Over(new(time, 0), branches, Estimate.Epsilon / 2).Radius);
        }

        if (!(miss <= 4 * roundOff) || !double.IsFinite(roundOff))
        {
            return null;
        }

        var curve = Chebyshev.Fit(from, to, Degree + 1, u => rate.At(middle + u * half));
        roundOff = Math.Max(roundOff, Estimate.Epsilon * curve.Bound);
        var chopped = curve.Chopped(roundOff / 2);
        return double.IsFinite(roundOff) ? new(chopped, miss + 2 * roundOff + curve.Plus(-1, chopped).Bound) : null;
    }

    private void Charge(double time, int evaluations)
    {
        if ((_work += evaluations * (_enclosure.Length + 4)) > MostWork || _pieces > MostPieces)
        {
            throw PastLimit(time);
        }
    }

    /// <summary>A stretch with its branches, or a sliver, which has none, with its range.</summary>
    private sealed record Stretch(double Start, double End, double[]? Branches, Interval Range, double Slack = 0);
}
