namespace PsSymbolic.Symbolic;

/// <summary>One term Cos·cos(Angle) + Sin·sin(Angle) of a polynomial in sines and cosines, written without their products.</summary>
internal sealed record Harmonic(Fraction Angle, Fraction Cos, Fraction Sin);

internal static class Harmonics
{
    public static bool IsCircular(Generator generator) => generator.Kind is GeneratorKind.Sin or GeneratorKind.Cos;

    /// <summary>Splits a fraction whose denominator has none of the chosen sines and cosines.</summary>
    public static List<Harmonic> Of(Fraction fraction, Predicate<Generator> isChosen)
    {
        List<Harmonic> all = [];
        foreach ((Monomial powers, Fraction coefficient) in fraction.Collect(generator => IsCircular(generator) && isChosen(generator)))
        {
            List<Harmonic> terms = [new(Fraction.Zero, coefficient, Fraction.Zero)];
            foreach (int variable in powers.Variables())
            {
                for (int i = 0; i < powers[variable]; i++)
                {
                    terms = Multiply(terms, fraction.Space![variable]);
                }
            }

            terms.ForEach(term => Add(all, term));
        }

        return all.FindAll(term => !term.Cos.IsZero || !term.Sin.IsZero);
    }

    // 2 cos a cos b = cos(a+b) + cos(a−b), and its three companions.
    private static List<Harmonic> Multiply(List<Harmonic> terms, Generator circular)
    {
        List<Harmonic> product = [];
        foreach ((Fraction angle, Fraction cos, Fraction sin) in terms)
        {
            foreach (int side in (ReadOnlySpan<int>)[1, -1])
            {
                Fraction sum = angle + (side * circular.Argument);
                Add(product, circular.Kind == GeneratorKind.Cos ? new(sum, cos / 2, sin / 2) : new(sum, -side * sin / 2, side * cos / 2));
            }
        }

        return product;
    }

    private static void Add(List<Harmonic> terms, Harmonic term)
    {
        int sign = term.Angle.Scale.Sign;
        term = new(sign * term.Angle, term.Cos, sign * term.Sin);
        int place = terms.FindIndex(other => other.Angle.SameAs(term.Angle));
        if (place < 0)
        {
            terms.Add(term);
        }
        else
        {
            terms[place] = new(term.Angle, terms[place].Cos + term.Cos, terms[place].Sin + term.Sin);
        }
    }
}
