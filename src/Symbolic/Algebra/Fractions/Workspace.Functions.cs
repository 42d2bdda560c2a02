using System.Numerics;

namespace PsSymbolic.Symbolic;

// Exponentials and circular functions. Arguments that are rational combinations of earlier ones are written in the earlier
// generators, so that exp(2a) is exp(a)² and sin(a+b) is its expansion.
internal sealed partial class Workspace
{
    private const int MostExpMultiple = 200;
    private const int MostAngleMultiple = 12;

    public Fraction Pi => Of(Expr.Pi);

    public Fraction Exp(Fraction argument)
    {
        if (argument.IsZero)
        {
            return Fraction.One;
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

        List<Generator> kin = _generators.FindAll(g => g.Kind == GeneratorKind.Sin && !g.IsRetired);
        if (Express(angle, kin, MostAngleMultiple, out bool standsApart) is not { } parts)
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
        int part = !square.IsNumber ? 0 : square.Scale == 1 ? 4 : square.Scale == 3 ? 3 : square.Scale * 3 == 1 ? 6 : 0;
        return part > 0 && Signs.Of(x) == Sign.Positive ? Pi / part : Named(Expr.Atan(x.ToExpr()), GeneratorKind.Opaque, x).Value;
    }

    private static (Fraction Sin, Fraction Cos) AddAngles((Fraction Sin, Fraction Cos) a, (Fraction Sin, Fraction Cos) b) =>
        ((a.Sin * b.Cos) + (a.Cos * b.Sin), (a.Cos * b.Cos) - (a.Sin * b.Sin));

    // The argument as a combination, with small multiples, of those of the generators; a logarithm stands for itself.
    private static List<(Generator Generator, Rational Multiple)>? Express(
        Fraction argument, List<Generator> kin, int most, out bool standsApart)
    {
        List<(Generator Generator, Rational Multiple)>? In(List<Generator> basis) =>
            LinearDependence.Find(argument, basis.ConvertAll(g => g.Kind == GeneratorKind.Log ? g.Value : g.Argument)) is { } multiples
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

    private (Fraction Sin, Fraction Cos) Multiple(Generator sine, int times)
    {
        (Fraction Sin, Fraction Cos) step = (sine.Value * Math.Sign(times), this[sine.Index + 1].Value), sum = step;
        for (int i = 1; i < Math.Abs(times); i++)
        {
            sum = AddAngles(sum, step);
        }

        return sum;
    }

    // The k of a term kπ/12 whose sine is a short radical, and which is a quarter turn unless it is the whole angle.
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
        return place >= 0 && (Divides(6) || (numerator.Count == 1 && (Divides(2) || Divides(3)))) ? twelfths.Numerator : null;
    }

    // sin(kπ/12) = √n/2, with n = 0, 1, 2, 3, 4 at k = 0, 2, 3, 4, 6.
    private Fraction SinOfTwelfths(int k) =>
        k > 12 ? -SinOfTwelfths(k - 12) : k > 6 ? SinOfTwelfths(12 - k) : Root(k == 6 ? 4 : Math.Max(k - 1, 0), 2) / 2;
}
