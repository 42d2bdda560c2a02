using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>A law whose transform is a sum of proper rational functions with delays, which the engine inverts exactly.</summary>
internal sealed class RationalLaw : FormulaLaw
{
    private static readonly Symbol Size = new("x");

    private readonly (Expr Delay, Expr Proper)[] parts;

    // For each curve and each knot, the formula from that knot on.
    private readonly CertifiedFormula[]?[] curves = new CertifiedFormula[3][];

    public RationalLaw(List<(Expr Delay, Expr Proper)> parts)
        : base(new(Expr.Add(parts.Select(part => Expr.Exp(-part.Delay * TransformReader.S) * part.Proper))))
    {
        this.parts = [.. parts.OrderBy(part => TransformReader.Value(part.Delay))];
        Knots = [.. this.parts.Select(part => TransformReader.Value(part.Delay))];
        Exact = Knots is [0] ? Quotient(parts[0].Proper) : null;
    }

    public override double[] Knots { get; }

    public override bool IsRegular => true;

    public override ExactTransform? Exact { get; }

    private protected override Func<double, Estimate> Sampler(Curve curve, double to)
    {
        CertifiedFormula[] formulas = curves[(int)curve] ??= Invert(curve);
        return size => formulas[Knots.Count(knot => knot <= size)].Evaluate(size) is var (value, error) ? new(value, error, "") : default;
    }

    private static ExactTransform? Quotient(Expr rational)
    {
        var space = new Workspace();
        Fraction whole = space.Of(rational);
        Univariate? Coefficients(Fraction polynomial) =>
            Univariate.From(polynomial, space[TransformReader.S]) is { } terms
                && Enumerable.Range(0, terms.Degree + 1).All(k => terms[k].IsNumber)
                ? Univariate.Build(terms.Degree, k => terms[k].Scale)
                : null;
        return (Coefficients(whole / whole.Divisors), Coefficients(1 / whole.Divisors)) is ({ } above, { } below)
            ? new(above, below)
            : null;
    }

    // The tail has the transform (1 − β)/s, and the excess (β − 1 + s E S)/s².
    private CertifiedFormula[] Invert(Curve curve)
    {
        Symbol s = TransformReader.S;
        Expr whole = Expr.Add(parts.Select(part => Expr.Exp(-part.Delay * s) * part.Proper));
        Expr mean = curve == Curve.Excess ? ((1 - whole) / s).Limit(s, 0, TransformReader.FromTheRight) : 0;
        Expr sum = curve switch { Curve.Density => 0, Curve.Tail => 1, _ => mean - Size };
        List<CertifiedFormula> formulas = [new(sum, [Size])];
        foreach ((Expr delay, Expr proper) in parts)
        {
            Expr term = curve switch { Curve.Density => proper, Curve.Tail => -proper / s, _ => proper / (s * s) };
            sum = (sum + term.InverseLaplace(s, Size).Substitute(Size, Size - delay)).Simplify();
            formulas.Add(new(sum, [Size]));
        }

        return [.. formulas];
    }
}
