using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>A law whose transform is a sum of proper rational functions with delays, which the engine inverts exactly.</summary>
internal sealed class RationalLaw : FormulaLaw
{
    private static readonly Symbol Size = new("x");

    private readonly (Expr Delay, Expr Proper)[] _parts;

    // For each curve and each knot, the formula from that knot on.
    private readonly CertifiedFormula[]?[] _curves = new CertifiedFormula[3][];

    public RationalLaw(List<(Expr Delay, Expr Proper)> parts)
        : base(new(Expr.Add(parts.Select(part => Expr.Exp(-part.Delay * TransformReader.S) * part.Proper))))
    {
        _parts = [.. parts.OrderBy(part => TransformReader.Value(part.Delay))];
        Knots = [.. _parts.Select(part => TransformReader.Value(part.Delay))];
        Phases = Knots is [0] ? Degree(parts[0].Proper) : null;
    }

    public override double[] Knots { get; }

    public override bool IsRegular => true;

    public override int? Phases { get; }

    private protected override Func<double, Estimate> Sampler(Curve curve, double to)
    {
        CertifiedFormula[] formulas = _curves[(int)curve] ??= Invert(curve);
        return size => formulas[Knots.Count(knot => knot <= size)].Evaluate(size) is var (value, error) ? new(value, error, "") : default;
    }

    private static int? Degree(Expr rational)
    {
        var space = new Workspace();
        return Univariate.From(1 / space.Of(rational).Divisors, space[TransformReader.S])?.Degree;
    }

    // The tail has the transform (1 − β)/s, and the excess (β − 1 + s E S)/s².
    private CertifiedFormula[] Invert(Curve curve)
    {
        Symbol s = TransformReader.S;
        Expr whole = Expr.Add(_parts.Select(part => Expr.Exp(-part.Delay * s) * part.Proper));
        Expr mean = curve == Curve.Excess ? ((1 - whole) / s).Limit(s, 0, TransformReader.FromTheRight) : 0;
        Expr sum = curve switch { Curve.Density => 0, Curve.Tail => 1, _ => mean - Size };
        List<CertifiedFormula> formulas = [new(sum, [Size])];
        foreach ((Expr delay, Expr proper) in _parts)
        {
            Expr term = curve switch { Curve.Density => proper, Curve.Tail => -proper / s, _ => proper / (s * s) };
            sum = (sum + term.InverseLaplace(s, Size).Substitute(Size, Size - delay)).Simplify();
            formulas.Add(new(sum, [Size]));
        }

        return [.. formulas];
    }
}
