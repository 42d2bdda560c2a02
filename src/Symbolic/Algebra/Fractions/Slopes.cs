namespace PsSymbolic.Symbolic;

internal static class Slopes
{
    /// <summary>The derivative in one generator, with all the others held fixed.</summary>
    public static Fraction Partial(Fraction fraction, Generator generator)
    {
        List<Fraction> terms = [fraction.WithBody(fraction.Body.Derivative(generator.Index))];
        foreach ((Factor factor, int exponent) in fraction.Factors)
        {
            if (factor.Polynomial.Degree(generator.Index) > 0)
            {
                Workspace space = fraction.Space!;
                terms.Add(fraction * space.Of(factor).Pow(-1) * exponent * space.Of(factor.Polynomial.Derivative(generator.Index)));
            }
        }

        return Fraction.Sum(terms);
    }
}
