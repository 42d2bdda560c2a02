namespace PsSymbolic.Symbolic;

/// <summary>Finds the sign of a real constant such as π − 3 from its value in doubles, where that is far from cancelling.</summary>
internal static class Approximation
{
    // Each value carries a bound on its relative error, and one that grows past this is given up as NaN.
    private const double MostError = 1e-3;
    private const double Rounding = 1e-15;

    public static Sign? SignOf(Workspace space, Polynomial polynomial) =>
        Array.TrueForAll(polynomial.Variables, variable => space[variable].Symbols.IsOne) && Of(space, polynomial).Value is > 0 or < 0
            ? SignArithmetic.Of(Math.Sign(Of(space, polynomial).Value))
            : null;

    private static (double Value, double Error) Of(Workspace space, Polynomial polynomial)
    {
        (double Value, double Error)[] generators = Array.ConvertAll(polynomial.Variables, variable => Of(space, space[variable]));
        double sum = 0, doubt = 0;
        for (int i = 0; i < polynomial.Count; i++)
        {
            (double term, double error) = ((double)polynomial.Coefficients[i], Rounding * polynomial.Count);
            for (int j = 0; j < generators.Length; j++)
            {
                int power = polynomial.Monomials[i][polynomial.Variables[j]];
                (term, error) = (term * Math.Pow(generators[j].Value, power), error + (power * generators[j].Error));
            }

            (sum, doubt) = (sum + term, doubt + (Math.Abs(term) * error));
        }

        return Checked(sum, doubt / Math.Abs(sum));
    }

    private static (double Value, double Error) Of(Workspace space, Generator generator)
    {
        (double x, double error) = Of(space, generator.Argument.Body);
        x *= generator.Argument.Scale.ToDouble();
        foreach ((Factor factor, int exponent) in generator.Argument.Factors)
        {
            (double part, double partError) = Of(space, factor.Polynomial);
            (x, error) = (x * Math.Pow(part, exponent), error + (Math.Abs(exponent) * partError) + Rounding);
        }

        // The value, and the bound |x f′(x)| on how it takes up the relative error of x.
        (double value, double slope) = (generator.Kind, generator.Formula) switch
        {
            (GeneratorKind.Exp, _) => (Math.Exp(x), Math.Abs(x) * Math.Exp(x)),
            (GeneratorKind.Log, _) => (Math.Log(x), 1),
            (GeneratorKind.Root, _) => (Math.Pow(x, 1.0 / generator.Degree), Math.Pow(x, 1.0 / generator.Degree)),
            (GeneratorKind.Sin, _) => (Math.Sin(x), Math.Abs(x)),
            (GeneratorKind.Cos, _) => (Math.Cos(x), Math.Abs(x)),
            (_, Constant) => (Math.PI, 0),
            (_, FunctionCall(FunctionKind.Atan, _)) when x != 0 => (Math.Atan(x), Math.Abs(Math.Atan(x))),
            _ => (double.NaN, 0),
        };
        return Checked(value, Rounding + (slope * error / Math.Abs(value)));
    }

    private static (double Value, double Error) Checked(double value, double error) =>
        double.IsNormal(value) && error < MostError ? (value, error) : (double.NaN, 0);
}
