namespace PsSymbolic.Symbolic;

/// <summary>The moments of a law from the series of E exp(−sX) at 0, which must show nothing that no law has.</summary>
internal static class TransformMoments
{
    // Weights that were typed as decimals may miss 1 by this much, as they may in a law.
    private static readonly Rational MassSlack = new(1, 1_000_000_000);

    /// <summary>The series at 0, which has a finite first term.</summary>
    public static (Expansion Expansion, Series<Fraction> Series) Expand(Expr transform, Symbol variable, Workspace space)
    {
        var expansion = new Expansion(space, variable, Expr.Zero);
        Series<Fraction> series = expansion.Expand(transform);
        return series.FirstOrder(-1) is null && !IsSingular(expansion, series, 0)
            ? (expansion, series)
            : throw NoLaw($"it has no finite value at {variable} = 0");
    }

    public static Expr[] Of(Expr transform, Symbol variable, int count, Workspace space, Budget budget)
    {
        (Expansion expansion, Series<Fraction> series) = Expand(transform, variable, space);
        int parts = expansion.Ramification;
        Fraction excess = series[0] - 1;
        if (!excess.IsZero && (IsNegative(MassSlack - excess) || IsNegative(MassSlack + excess) || IsComplex(excess) ||
            (space.Zeros.ValueOf(excess) is null && space.Signs.Of(excess).IsStrict())))
        {
            throw NoLaw($"its mass, the value at {variable} = 0, is {FormulaReader.Quote(series[0].ToString())} and not 1");
        }

        var moments = new Expr[count];
        bool diverges = false;
        foreach (int order in budget.Orders(1, count))
        {
            // Before the first moment that diverges, the transform's remainder has the sign of (−s)ᵏ.
            foreach (int k in Enumerable.Range(((order - 1) * parts) + 1, parts).Where(k => !diverges && IsSingular(expansion, series, k)))
            {
                diverges = true;
                if (IsConstant(series[k]) && IsNegative(order % 2 == 0 ? series[k] : -series[k]))
                {
                    throw NoLaw($"its term in {variable}^({new Rational(k, parts)}) has the sign of a negative tail");
                }
            }

            Fraction moment = diverges ? Fraction.Zero : PowerSeries.Moment(series, order, parts);
            Fraction half = diverges || order % 2 != 0 ? Fraction.Zero : PowerSeries.Moment(series, order / 2, parts);
            if (IsConstant(moment) && IsConstant(half) && IsConstant(series[0]) &&
                (IsComplex(moment) || (order % 2 == 0 && IsNegative((moment * series[0]) - (half * half)))))
            {
                throw NoLaw(IsComplex(moment) ? $"its moment of order {order} is not real"
                    : $"it gives {(order == 2 ? "X" : $"X^{order / 2}")} a negative variance");
            }

            moments[order - 1] = diverges ? Expr.Infinity : moment.OrZero().ToExpr();
        }

        return moments;
    }

    private static bool IsSingular(Expansion expansion, Series<Fraction> series, int order) =>
        (order % expansion.Ramification != 0 && !series[order].Vanishes()) ||
        (expansion.UsedLogarithm && series[order].DependsOn(expansion.LogOfStep));

    private static NotComputableException NoLaw(string cause) => new($"The formula is not the transform of a law: {cause}.");

    private static bool IsConstant(Fraction value) => Array.TrueForAll(value.Generators, generator => generator.Symbols.IsOne);

    private static bool IsNegative(Fraction value) => value.IsNumber ? value.Scale.Sign < 0 : value.Space!.Signs.Of(value) == Sign.Negative;

    private static bool IsComplex(Fraction value) => !value.IsNumber && value.Space!.Signs.OfImaginaryPart(value).IsStrict();
}
