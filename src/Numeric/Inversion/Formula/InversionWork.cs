using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>What the parts of one inversion share: the variable, the formula's scale, and a limit on their arithmetic.</summary>
internal sealed class InversionWork
{
    /// <summary>In operations on short numbers, of which a core does about a million a second.</summary>
    private const double Limit = 2e7;

    private readonly CancellationToken _cancellation;
    private readonly Dictionary<Expr, bool> _varies = [];

    public InversionWork(Symbol variable, Expr transform, double time, CancellationToken cancellation)
    {
        (Variable, _cancellation) = (variable, cancellation);

        // No root of a sum of these constants' products lies further out than the product of their ratios to 1.
        FormulaGraph graph = Compile(transform);
        var values = new Ball[graph.Steps.Length];
        graph.Run<Ball, BallArithmetic>(new BallArithmetic(64, cancellation), values, Stage.Constant);
        double spread = values.Where((value, i) => graph.Stages[i] == Stage.Constant && value.IsClearOfZero)
            .Sum(x => Math.Abs(x.Size.Log2));
        FarLog2 = (int)Math.Min(900, 40 + (2 * spread) + (time > 0 ? Math.Max(0, -Math.Log2(time)) : 0));
    }

    public Symbol Variable { get; }

    public double Spent { get; private set; }

    /// <summary>log₂ of a modulus of s past every singularity, where the transform has its final behaviour.</summary>
    public int FarLog2 { get; }

    public static LimitExceededException TooMuch() => new(
        "The inversion is past its limit on work: the time is too many delays or oscillations away from 0. "
        + "Ask for an earlier time, or invert the transform symbolically.");

    /// <summary>The cost of an operation on so many bits.</summary>
    public static double CostOf(double precision) => 1 + Math.Pow(precision / 500, 1.5);

    public bool Varies(Expr formula)
    {
        if (!_varies.TryGetValue(formula, out bool found))
        {
            found = formula is RootSum ? formula.Contains(Variable) : formula == Variable || formula.Operands.Any(Varies);
            _varies[formula] = found;
        }

        return found;
    }

    public FormulaGraph Compile(Expr formula)
    {
        var graph = new FormulaGraph([formula], [Variable], []);
        Spend(graph.Steps.Length, 64);
        return graph;
    }

    public Ball Evaluate(FormulaGraph graph, Ball s)
    {
        int precision = s.Middle.Precision;
        int cost = graph.Steps.Sum(step => step.Operation switch { Operation.Exp => 15, Operation.Ln or Operation.Pow => 60, _ => 1 });
        Spend(cost, precision);
        return new BallArithmetic(precision, _cancellation).Evaluate(graph, s);
    }

    /// <summary>The value at the real s = 2^<paramref name="log2"/>, with digits enough for its leading terms to cancel.</summary>
    public Ball EvaluateFar(FormulaGraph graph, int log2) => Evaluate(graph, Ball.Exactly(BigFloat.From(1, (4 * log2) + 128).Scale(log2)));

    public void Spend(double operations, int precision)
    {
        _cancellation.ThrowIfCancellationRequested();
        Spent += operations * CostOf(precision);
        Expect(0);
    }

    /// <summary>Refuses at once the work that would pass the limit.</summary>
    public void Expect(double operations)
    {
        if (Spent + operations > Limit)
        {
            throw TooMuch();
        }
    }
}
