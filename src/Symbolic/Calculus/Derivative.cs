namespace PsSymbolic.Symbolic;

/// <summary>The chain rule on fractions. abs, min, max, mod and if are differentiated along the real line, between their kinks.</summary>
internal static class Derivative
{
    public static Fraction Of(Fraction fraction, Generator variable) => Fraction.SumOfProducts(
        [.. fraction.Generators.Where(g => g.DependsOn(variable)).Select(g => (Slopes.Partial(fraction, g), Of(g, variable)))]);

    private static Fraction Of(Generator generator, Generator variable)
    {
        Workspace space = variable.Value.Space!;
        Fraction inner = generator.Kind == GeneratorKind.Opaque ? Fraction.Zero : Of(generator.Argument, variable);
        return generator.Kind switch
        {
            GeneratorKind.Symbol => Fraction.One,
            GeneratorKind.Exp => inner * generator.Value,
            GeneratorKind.Log => inner / generator.Argument,
            GeneratorKind.Root => inner * generator.Value / generator.Argument / generator.Degree,
            GeneratorKind.Sin => inner * space[generator.Index + 1].Value,
            GeneratorKind.Cos => -inner * space[generator.Index - 1].Value,
            _ => space.Of(OfOpaque(generator.Formula!, variable)),
        };
    }

    private static Expr OfOpaque(Expr formula, Generator variable)
    {
        Workspace space = variable.Value.Space!;
        Expr D(Expr part) => Of(space.Of(part), variable).ToExpr();
        bool IsComplexNumber(Generator generator) =>
            generator.Symbols.IsOne && generator.Kind != GeneratorKind.Opaque && space.Signs.Of(generator.Value).MayBe(Sign.NotReal);
        return formula switch
        {
            FunctionCall(FunctionKind.Atan, [var x]) => D(x) / (1 + Expr.Pow(x, 2)),
            FunctionCall(FunctionKind.Abs, [var x]) when !Array.Exists(space.Of(x).Generators, IsComplexNumber) => D(x) * formula / x,
            FunctionCall(FunctionKind.Min, [var a, var b]) => Expr.If(new(a, Relation.Less, b), D(a), D(b)),
            FunctionCall(FunctionKind.Max, [var a, var b]) => Expr.If(new(a, Relation.Greater, b), D(a), D(b)),
            FunctionCall(FunctionKind.Mod, [var x, var period]) => D(x) - (D(period) * (x - formula) / period),
            Conditional(var condition, var then, var otherwise) => Expr.If(condition, D(then), D(otherwise)),
            RootSum sum => OfRootSum(sum, variable),
            _ => throw new NotComputableException($"The engine cannot differentiate {FormulaReader.Quote(formula.ToString())}."),
        };
    }

    // A root of f(r, x) moves at the rate −fₓ/fᵣ.
    private static Expr OfRootSum(RootSum sum, Generator variable)
    {
        Workspace space = variable.Value.Space!;
        Generator root = space.NewSymbol();
        Fraction polynomial = space.Of(sum.Polynomial.Substitute(sum.Root, root.Formula!));
        Fraction term = space.Of(sum.Term.Substitute(sum.Root, root.Formula!));
        Fraction slope = Of(term, variable) - (Of(term, root) * Of(polynomial, variable) / Of(polynomial, root));
        return RootSums.Over(polynomial, root, slope, sum.Root.Name).ToExpr();
    }
}
