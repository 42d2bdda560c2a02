using System.Runtime.ExceptionServices;
using PsSymbolic.Symbolic;
using static System.FormattableString;

namespace PsSymbolic.Numeric;

/// <summary>A rate given by a formula. It keeps the pieces found so far, which do not depend on the order of the questions.</summary>
internal sealed class FormulaRate(IEnumerator<RatePiece> source) : RateFunction
{
    private const int MaxPieces = 200_000;

    private readonly Lock gate = new();
    private RatePiece[] pieces = new RatePiece[16];
    private volatile int count;
    private PsSymbolicException? failure;

    public static RateFunction Create(Expr formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        var time = new Symbol("t");
        var symbols = formula.FreeSymbols();
        if (symbols.FirstOrDefault(symbol => symbol != time) is { } other)
        {
            throw new InvalidInputException($"A rate is a formula in t alone, but this one has '{other.Name}'. Put a number in its place.");
        }

        var evaluator = new RateEnclosure(formula);
        double Rate(double at)
        {
            return evaluator.Explore(at, at, new double[evaluator.Length]).Low;
        }

        return symbols.IsEmpty ? Constant(Rate(0)) : new FormulaRate(new RateResolver(formula, Rate).Pieces().GetEnumerator());
    }

    internal override RatePiece PieceAt(double time)
    {
        if (count is var known && (known == 0 || pieces[known - 1].End <= time))
        {
            known = Reach(time);
        }

        var found = pieces;
        int low = 0, high = known - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = found[middle].End <= time ? (middle + 1, high) : (low, middle);
        }

        return found[low];
    }

    private int Reach(double time)
    {
        lock (gate)
        {
            while (count == 0 || pieces[count - 1].End <= time)
            {
                if (failure is not null)
                {
                    ExceptionDispatchInfo.Throw(failure);
                }

                try
                {
                    Extend();
                }
                catch (PsSymbolicException refusal)
                {
                    failure = refusal;
                }
            }

            return count;
        }
    }

    private void Extend()
    {
        if (count == MaxPieces)
        {
            throw new LimitExceededException(Invariant(
                $"The rate has jumped or turned the limit of {MaxPieces} times by t = {pieces[count - 1].End:G6}, and the answer lies later. ")
                + "Ask about earlier times or a smaller job, or replace a fast oscillation with its mean.");
        }

        if (count == pieces.Length)
        {
            Array.Resize(ref pieces, 2 * count);
        }

        source.MoveNext();
        pieces[count] = source.Current;
        count++;
    }
}
