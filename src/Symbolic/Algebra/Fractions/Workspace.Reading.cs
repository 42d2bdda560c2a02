namespace PsSymbolic.Symbolic;

internal sealed partial class Workspace
{
    private readonly Dictionary<Expr, Fraction> _read = [];

    /// <summary>The canonical form of a formula.</summary>
    public Fraction Of(Expr formula)
    {
        if (formula is Number(var value))
        {
            return value;
        }

        Budget.Charge(20);
        return _read.TryGetValue(formula, out Fraction? known) ? known : _read[formula] = Read(formula.Unrestricted());
    }

    /// <summary>The canonical form of a function's value.</summary>
    public Fraction Apply(FunctionKind kind, Fraction x) => kind switch
    {
        FunctionKind.Exp => Exp(x),
        FunctionKind.Ln => Log(x),
        FunctionKind.Abs => Abs(x),
        FunctionKind.Sin => SinCos(x).Sin,
        FunctionKind.Cos => SinCos(x).Cos,
        FunctionKind.Tan => SinCos(x).Sin / SinCos(x).Cos,
        FunctionKind.Sinh => (Exp(x) - Exp(-x)) / 2,
        FunctionKind.Cosh => (Exp(x) + Exp(-x)) / 2,
        _ => Atan(x),
    };

    private Fraction Read(Expr formula) => formula switch
    {
        Symbol symbol => Assumptions.ValueOf(symbol) is { } value ? Of(value) : this[symbol].Value,
        Constant(ConstantKind.Pi) => Opaque(formula).Value,
        Constant => throw new InvalidInputException("'inf' can be a bound or a point, but no part of a formula. Take a limit instead."),
        Sum(var terms) => ReadSum(terms),
        Product => ReadProduct(formula),
        Power(var value, var exponent) => Pow(Of(value), Of(exponent)),
        FunctionCall(var kind, [var argument]) => Apply(kind, Of(argument)),
        FunctionCall(FunctionKind.Min, [var a, var b]) => Choose(new(a, Relation.LessOrEqual, b), a, b, formula),
        FunctionCall(FunctionKind.Max, [var a, var b]) => Choose(new(a, Relation.LessOrEqual, b), b, a, formula),
        Conditional(var condition, var then, var otherwise) => Choose(condition, then, otherwise, formula),
        RootSum => Opaque(formula).Value,
        _ => Tidied(formula),
    };

    private Fraction ReadSum(IEnumerable<Expr> terms)
    {
        Fraction sum = Fraction.Sum(terms.Select(Of));
        return Array.TrueForAll(sum.Body.Variables, variable => this[variable].Symbols.IsOne) ? sum.OrZero() : sum;
    }

    // Short factors stay apart, so that they need not be found again in a denominator.
    private Fraction ReadProduct(Expr product)
    {
        Fraction result = Fraction.One;
        foreach (Expr operand in product.Operands)
        {
            Fraction factor = Of(operand);
            result *= factor.Body.Count <= 4 && factor.Body.Degrees.TotalDegree <= 6 ? factor.Factored() : factor;
        }

        return result;
    }

    private Fraction Choose(Comparison condition, Expr then, Expr otherwise, Expr whole)
    {
        Sign sign = Signs.Of(Of(condition.Left - condition.Right));
        if (whole is FunctionCall && (sign.IsWithin(Sign.NotPositive) || sign.IsWithin(Sign.NotNegative)))
        {
            return Of(sign.IsWithin(Sign.NotPositive) ? then : otherwise);
        }

        return sign.Decides(condition.Relation) is { } holds ? Of(holds ? then : otherwise) : Tidied(whole);
    }

    private Fraction Tidied(Expr formula)
    {
        Expr tidy = formula.Map(operand => Of(operand).ToExpr());
        return tidy.GetType() == formula.GetType() ? Opaque(tidy).Value : Of(tidy);
    }
}
