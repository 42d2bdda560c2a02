using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>Turns a transform, given as a formula, into a law: its atoms, and the continuous part that is left.</summary>
internal static class TransformReader
{
    /// <summary>The variable of a transform.</summary>
    public static readonly Symbol S = new("s");

    /// <summary>Series and limits are taken from the right of 0.</summary>
    public static readonly Assumptions FromTheRight = Assumptions.Parse("s>0");

    public static JobSizes Read(Expr transform)
    {
        if (transform.FreeSymbols().FirstOrDefault(symbol => symbol != S) is { } stray)
        {
            throw new InvalidInputException(
                $"The transform in lst(…) must be a formula in s alone, but it has the symbol {FormulaReader.Quote(stray.Name)}.");
        }

        double total = Value(transform.Limit(S, 0, FromTheRight));
        if (!(Math.Abs(total - 1) <= 1e-9))
        {
            throw NoLaw($"it is {Require.Show(total)} at s = 0, where it must be 1");
        }

        var space = new Workspace(FromTheRight);
        if (Delays(space, transform) is not { } parts)
        {
            (double delay, Expr rest) = WithoutDelay(transform);
            return new FormulaSizes(new InvertedLaw(rest, delay));
        }

        List<(double Weight, JobSizes Law)> mixture = [];
        List<(Expr Delay, Expr Proper)> smooth = [];
        foreach ((Fraction delay, Fraction rational) in parts)
        {
            Expr atom = rational.ToExpr().Limit(S, Expr.Infinity, FromTheRight);
            (double size, double weight) = (Value(delay.ToExpr()), Value(atom));
            if (size < 0 || weight < 0 || !double.IsFinite(weight))
            {
                throw NoLaw(
                    size < 0 ? "it grows with s" : $"it gives the size {Require.Show(size)} the probability {Require.Show(weight)}");
            }

            if (weight > 0)
            {
                mixture.Add((weight, size > 0 ? JobSizes.Deterministic(size) : throw ZeroSizes(weight)));
            }

            if (rational - space.Of(atom) is { IsZero: false } proper)
            {
                smooth.Add((delay.ToExpr(), proper.ToExpr()));
            }
        }

        if (smooth.Count > 0)
        {
            Expr mass = Expr.Add(smooth.Select(part => Expr.Exp(-part.Delay * S) * part.Proper)).Limit(S, 0, FromTheRight);
            var law = new RationalLaw(
                Value(mass) > 0 ? smooth.ConvertAll(part => (part.Delay, part.Proper / mass)) : throw NoLaw("its density is negative"));
            mixture.Add((Value(mass), new FormulaSizes(law)));
        }

        return JobSizes.Mixture(mixture);
    }

    /// <summary>The refusal of a formula that is no transform of a law.</summary>
    public static InvalidInputException NoLaw(string because) =>
        new($"The formula in lst(…) is not the transform E exp(−s·size) of a probability law: {because}.");

    /// <summary>The refusal of an atom at 0.</summary>
    public static InvalidInputException ZeroSizes(double share) => new(
        $"The transform in lst(…) does not fall to 0 as s grows, so it gives the share {Require.Show(share)} of the jobs the size 0. "
        + "Such jobs bring no work: leave them out, and count only the rest in the arrival rate.");

    /// <summary>The value of a formula without symbols.</summary>
    public static double Value(Expr constant) => constant switch
    {
        Number(var value) => value.ToDouble(),
        _ => new Evaluator([constant], []).At(ReadOnlySpan<double>.Empty),
    };

    private static List<(Fraction Delay, Fraction Rational)>? Delays(Workspace space, Expr transform)
    {
        try
        {
            return InverseTransform.Delays(space.Of(transform), space[S]);
        }
        catch (NotComputableException)
        {
            return null;
        }
    }

    private static (double Delay, Expr Undelayed) WithoutDelay(Expr transform)
    {
        Expr[] factors = transform is Product(var all) ? [.. all] : [transform];
        Expr? Slope(Expr factor) =>
            factor is FunctionCall(FunctionKind.Exp, [var power]) && (power / S).Simplify() is var slope && !slope.Contains(S)
                ? slope
                : null;
        double delay = factors.Sum(factor => Slope(factor) is { } slope ? -Value(slope) : 0);
        return delay < 0 ? throw NoLaw("it grows with s") : (delay, Expr.Multiply(factors.Where(factor => Slope(factor) is null)));
    }
}
