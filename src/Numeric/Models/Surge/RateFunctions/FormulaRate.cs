using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>A rate given by a formula in t.</summary>
internal sealed class FormulaRate(IEnumerable<RatePiece> pieces, Interpreter evaluator) : RateFunction
{
    private readonly Timeline<RatePiece> _pieces = new(pieces);

    public static RateFunction Create(Expr formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        var time = new Symbol("t");
        var symbols = formula.FreeSymbols();
        if (symbols.FirstOrDefault(symbol => symbol != time) is { } other)
        {
            throw new InvalidInputException($"A rate is a formula in t alone, but this one has '{other.Name}'. Put a number in its place.");
        }

        var evaluator = new Interpreter([formula], [time]);
        return symbols.IsEmpty ? Constant(evaluator.At(0.0)) : new FormulaRate(new RateResolver(formula, evaluator).Pieces(), evaluator);
    }

    internal override double FarValue(double time) => evaluator.At(time);

    internal override RatePiece PieceAt(double time, CancellationToken cancellation = default) => _pieces.At(time, cancellation);
}
