using System.Numerics;

namespace PsSymbolic.Symbolic;

// Exponentials and circular functions. Arguments that are rational combinations of earlier ones are written in the earlier
// generators, so that exp(2a) is exp(a)² and sin(a+b) is its expansion.
internal sealed partial class Workspace
{
    private const int MostAngleMultiple = 12;

    /// <summary>The highest power of one exponential in which another is written.</summary>
    public int MostExpMultiple { get; init; } = 200;

    public Fraction Pi => Of(Expr.Pi);

    public Fraction Exp(Fraction argument)
    {
        if (argument.IsZero)
        {
            return Fraction.One;
        }

        if (_named.ContainsKey(Expr.Pi) && Find(GeneratorKind.Root, -1) is { } root && root.Degree % 2 == 0 &&
            root.Value.Pow(root.Degree / 2) is var i && TwelfthsOfPi(-i * argument) is { } twelfths)
        {
            Fraction angle = Pi * new Rational(twelfths, 12);
            return (SinCos(angle).Cos + (i * SinCos(angle).Sin)) * Exp(argument - (i * angle));
        }

        List<Generator> kin = _generators.FindAll(g => g.Kind is GeneratorKind.Exp or GeneratorKind.Log && !g.IsRetired);
        if (Express(argument, kin, MostExpMultiple, out bool standsApart) is not { } parts)
        {
            Generator added = Add(GeneratorKind.Exp, argument);
            added.StandsApart = standsApart;
            return added.Value;
        }

        Fraction product = Fraction.One;
        foreach ((Generator generator, Rational multiple) in parts)
        {
            if (generator.Kind == GeneratorKind.Log)
            {
                product *= Root(generator.Argument, (int)multiple.Denominator).Pow((int)multiple.Numerator);
                continue;
            }

            Generator unit = multiple.IsInteger ? generator : Add(GeneratorKind.Exp, generator.Argument / (Rational)multiple.Denominator);
            if (unit != generator)
            {
                unit.StandsApart = generator.StandsApart;
                Retire(generator, unit.Value.Pow((int)multiple.Denominator));
            }

            product *= unit.Value.Pow((int)multiple.Numerator);
        }

        return product;
    }

    public (Fraction Sin, Fraction Cos) SinCos(Fraction angle)
    {
        if (angle.IsZero)
        {
            return (Fraction.Zero, Fraction.One);
        }

        if (TwelfthsOfPi(angle) is { } twelfths)
        {
            int turn = (int)(((twelfths % 24) + 24) % 24);
            return AddAngles(SinCos(angle - (Pi * new Rational(twelfths, 12))), (SinOfTwelfths(turn), SinOfTwelfths((turn + 6) % 24)));
        }

        List<Generator> kin = _generators.FindAll(g => (g.Kind == GeneratorKind.Sin && !g.IsRetired) || IsAtan(g));
        List<(Generator Generator, Rational Multiple)>? parts = Express(angle, kin, MostAngleMultiple, out bool standsApart);
        if (parts?.Exists(part => IsAtan(part.Generator) && !part.Multiple.IsInteger) ?? kin.Exists(IsAtan))
        {
            parts = Express(angle, kin.FindAll(g => !IsAtan(g)), MostAngleMultiple, out standsApart);
        }

        if (parts is null)
        {
            return Multiple(AddAngle(angle * angle.Scale.Sign, standsApart), angle.Scale.Sign);
        }

        (Fraction Sin, Fraction Cos) sum = (Fraction.Zero, Fraction.One);
        foreach ((Generator sine, Rational multiple) in parts)
        {
            Generator unit = multiple.IsInteger ? sine : AddAngle(sine.Argument / (Rational)multiple.Denominator, sine.StandsApart);
            if (unit != sine)
            {
                (Fraction sin, Fraction cos) = Multiple(unit, (int)multiple.Denominator);
                Retire(sine, sin);
                Retire(this[sine.Index + 1], cos);
            }

            sum = AddAngles(sum, Multiple(unit, (int)multiple.Numerator));
        }

        return sum;
    }

    public Fraction Atan(Fraction x)
    {
        if (x.Scale.Sign <= 0)
        {
            return x.IsZero ? x : -Atan(-x);
        }

        // The tangents of π/4, π/3 and π/6 have the squares 1, 3 and 1/3.
        Fraction square = x.Body.IsConstant ? x * x : x;
        if (square.IsNumber && square.Scale == -1 && !x.IsNumber)
        {
            throw new InvalidInputException("The formula takes atan of sqrt(-1), which has no value.");
        }

        int part = !square.IsNumber ? 0 : square.Scale == 1 ? 4 : square.Scale == 3 ? 3 : square.Scale * 3 == 1 ? 6 : 0;
        return part > 0 && Signs.Of(x) == Sign.Positive ? Pi / part : Named(Expr.Atan(x.ToExpr()), GeneratorKind.Opaque, x).Value;
    }

    private static bool IsAtan(Generator generator) => generator.Formula is FunctionCall(FunctionKind.Atan, _);

    private static (Fraction Sin, Fraction Cos) AddAngles((Fraction Sin, Fraction Cos) a, (Fraction Sin, Fraction Cos) b) =>
        ((a.Sin * b.Cos) + (a.Cos * b.Sin), (a.Cos * b.Cos) - (a.Sin * b.Sin));

    // The argument as a combination, with small multiples, of those of the generators; an inverse function stands for itself.
    private static List<(Generator Generator, Rational Multiple)>? Express(
        Fraction argument, List<Generator> kin, int most, out bool standsApart)
    {
        List<(Generator Generator, Rational Multiple)>? In(List<Generator> basis) =>
            LinearDependence.Find(argument, basis.ConvertAll(g => g.Kind == GeneratorKind.Log || IsAtan(g) ? g.Value : g.Argument))
                is { } multiples
                ? [.. basis.Zip(multiples).Where(part => !part.Second.IsZero)]
                : null;

        bool IsSmall(List<(Generator Generator, Rational Multiple)>? parts) =>
            parts?.TrueForAll(part => BigInteger.Abs(part.Multiple.Numerator) * part.Multiple.Denominator <= most) == true;

        List<(Generator, Rational)>? found = In(kin.FindAll(generator => !generator.StandsApart));
        standsApart = found is not null;
        return IsSmall(found) ? found : kin.Where(generator => generator.StandsApart).Select(g => In([g])).FirstOrDefault(IsSmall);
    }

    private Generator AddAngle(Fraction angle, bool standsApart)
    {
        Generator sine = Add(GeneratorKind.Sin, angle);
        sine.StandsApart = standsApart;
        Relate(Add(GeneratorKind.Cos, angle), 2, 1 - (sine.Value * sine.Value));
        return sine;
    }

    // A multiple of the angle of a sine, or of an inverse tangent: cos(atan x) is 1/√(1 + x²).
    private (Fraction Sin, Fraction Cos) Multiple(Generator unit, int times)
    {
        Fraction cos = IsAtan(unit) ? 1 / Root(1 + (unit.Argument * unit.Argument), 2) : this[unit.Index + 1].Value;
        (Fraction Sin, Fraction Cos) step = ((IsAtan(unit) ? unit.Argument * cos : unit.Value) * Math.Sign(times), cos), sum = step;
        for (int i = 1; i < Math.Abs(times); i++)
        {
            sum = AddAngles(sum, step);
        }

        return sum;
    }

    // The k of a term kπ/12 whose sine is a short radical, and which is a quarter turn unless it is the whole angle.
    // Failing that, the k of the whole turns in it.
    private BigInteger? TwelfthsOfPi(Fraction angle)
    {
        if (!_named.TryGetValue(Expr.Pi, out Generator? pi) || !angle.Divisors.IsNumber)
        {
            return null;
        }

        Polynomial numerator = angle.Numerator();
        int place = Array.IndexOf(numerator.Monomials, Monomial.Of(pi.Index));
        Rational twelfths = place < 0 ? Rational.Zero : angle.Scale * numerator.Coefficients[place] * 12;
        bool Divides(int divisor) => (twelfths / divisor).IsInteger;
        return place >= 0 && (Divides(6) || (numerator.Count == 1 && (Divides(2) || Divides(3)))) ? twelfths.Numerator
            : twelfths.Abs() > 24 ? 24 * (twelfths / 24).Floor()
            : null;
    }

    // sin(kπ/12) = √n/2, with n = 0, 1, 2, 3, 4 at k = 0, 2, 3, 4, 6.
    private Fraction SinOfTwelfths(int k) =>
        k > 12 ? -SinOfTwelfths(k - 12) : k > 6 ? SinOfTwelfths(12 - k) : Root(k == 6 ? 4 : Math.Max(k - 1, 0), 2) / 2;
}
