namespace PsSymbolic.Symbolic;

/// <summary>Multiplies out the polynomial of a root sum in its root alone, leaving the coefficients as they were written.</summary>
internal static class RootPolynomial
{
    /// <summary>The coefficients, ascending. The last is not the number 0.</summary>
    public static Expr[] Coefficients(RootSum sum, int degreeLimit)
    {
        Expr[] coefficients = Expand(sum.Polynomial);
        int degree = Array.FindLastIndex(coefficients, coefficient => coefficient != Expr.Zero);
        return degree >= 0 ? coefficients[..(degree + 1)] : throw new InvalidInputException("The polynomial of a rootsum is zero.");

        Expr[] Expand(Expr formula) => formula switch
        {
            _ when !formula.Contains(sum.Root) => [formula],
            Symbol => [Expr.Zero, Expr.One],
            Sum(var terms) => Add([.. terms.Select(Expand)]),
            Product(var factors) => factors.Select(Expand).Aggregate(Multiply),
            Power(var value, Number({ IsInteger: true, Sign: > 0 } power)) =>
                Enumerable.Repeat(Expand(value), (int)power.Numerator).Aggregate(Multiply),
            _ => throw new InvalidInputException($"The second argument of rootsum must be a polynomial in '{sum.Root}'."),
        };

        Expr[] Multiply(Expr[] left, Expr[] right)
        {
            if (left.Length + right.Length - 2 > degreeLimit)
            {
                throw new LimitExceededException($"The polynomial of a rootsum is past the limit of degree {degreeLimit}.");
            }

            Expr[] Row(Expr factor, int shift) => [.. Enumerable.Repeat(Expr.Zero, shift), .. right.Select(x => factor * x)];
            return Add([.. left.Select(Row)]);
        }
    }

    private static Expr[] Add(Expr[][] terms) =>
    [
        .. Enumerable.Range(0, terms.Max(term => term.Length))
            .Select(power => Expr.Add(terms.Where(term => power < term.Length).Select(term => term[power]))),
    ];
}
