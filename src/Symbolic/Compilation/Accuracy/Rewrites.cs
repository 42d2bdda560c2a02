namespace PsSymbolic.Symbolic;

/// <summary>
/// The ways to write a part of a form anew so that what cancels in it is cancelled exactly, by the algebra, and not in doubles. Each is
/// an identity in the domain. Which of them help is for <see cref="FormSearch"/> to find.
/// </summary>
internal sealed class Rewrites(Form form, Domain domain, Workspace space)
{
    private const int MostNodesCancelled = 120, MostTermsFactored = 400, MostFunctionsAlone = 3, MostSeriesOrder = 12;

    private static readonly Symbol X = Symbol.Unchecked("#x");

    /// <summary>Forms that cost about as much as this one does.</summary>
    public IEnumerable<Func<Form?>> Rearrangements()
    {
        Expr[] parts = [.. form.Parts().Where(part => part is Sum or Product && part.Size <= MostNodesCancelled)];
        foreach (Expr sum in parts.Where(part => part is Sum && part.Operands.Any(HasSquareRoot)))
        {
            yield return () => Named(sum, Conjugated(sum));
        }

        // An exponential that would overflow may be met by one around its sum.
        foreach (Expr product in parts.Where(part => part is Product && part.Operands.Any(IsOpenSum) && part.Operands.Any(IsExponential)))
        {
            yield return () => form.Replace(product, Expr.Add(
                space.Of(form.Expand(product)).Collect(generator => generator.Kind == GeneratorKind.Exp)
                    .Select(group => Written(group.Coefficient * space.Of(group.Powers)))));
        }

        // A product can gain only by cancelling against a divisor.
        bool MayGain(Expr part) => part is Sum ? MayCancel(part) : part.Operands[^1] is Power(not Symbol, _) { IsDivisor: true };
        foreach (Expr part in parts.Where(MayGain))
        {
            yield return () => Cancelled(form.Expand(part)) is var image && image != part ? form.Replace(part, image) : null;
        }
    }

    /// <summary>Chains of forms, in each of which some functions of one part give up more and more terms of their series.</summary>
    public IEnumerable<IEnumerable<Func<Form?>>> Expansions()
    {
        List<Expr> parts = form.Parts();

        // A sum is taken with the factors around it, which may cancel against its own.
        Expr[] sites = [.. parts.Where(part => part is Sum || (part is Product && part.Operands.Count(IsOpenSum) == 1))];
        IEnumerable<Expr> enclosed = sites.OfType<Product>().SelectMany(product => product.Operands);
        foreach (Expr site in sites.Except(enclosed).Concat(parts.Where(IsLogarithm)))
        {
            FunctionCall[] calls = [.. Functions(site).Distinct()];
            FunctionCall[] exponentials = Array.FindAll(calls, IsExponential);
            if (calls.Length == 0)
            {
                continue;
            }

            int most = exponentials.Length == calls.Length ? ExpRemainder.MostOrder : MostSeriesOrder;
            IEnumerable<Func<Form?>> Chain(FunctionCall[] chosen, FunctionCall? common) =>
                Enumerable.Range(1, most).Select(Func<Form?> (order) => () => Expanded(site, chosen, common, order));

            yield return Chain(calls, null);
            foreach (FunctionCall call in calls.Length is > 1 and <= MostFunctionsAlone ? calls : [])
            {
                yield return Chain([call], null);
                if (exponentials.Length > 1 && call.Kind == FunctionKind.Exp)
                {
                    yield return Chain(exponentials, call);
                }
            }
        }
    }

    private static bool IsLogarithm(Expr part) => part is FunctionCall { Kind: FunctionKind.Ln };

    private static bool IsExponential(Expr part) => part is FunctionCall { Kind: FunctionKind.Exp };

    private static bool IsOpenSum(Expr part) => part is Sum && Functions(part).Any();

    /// <summary>The smooth functions that a part is a polynomial in.</summary>
    private static IEnumerable<FunctionCall> Functions(Expr part) => part switch
    {
        FunctionCall { Kind: not FunctionKind.Abs, Arguments.Length: 1 } call => [call],
        Sum or Product or Power(_, Number { Value: { IsInteger: true, Sign: > 0 } }) => part.Operands.SelectMany(Functions),
        _ => [],
    };

    private static bool HasSquareRoot(Expr term) =>
        term is Power(_, Number(var power)) ? power.Denominator == 2 : term is Product && term.Operands.Any(HasSquareRoot);

    private static Expr Written(Fraction fraction) => (fraction.Body.Count <= MostTermsFactored ? fraction.Factored() : fraction).ToExpr();

    private bool MayCancel(Expr sum) => sum.Operands.Any(Ink.IsNegative) || !sum.FreeSymbols().All(domain.IsNeverNegative);

    /// <summary>A name keeps a quotient whole, where powers and products would take it apart.</summary>
    private Form Named(Expr part, Expr image) => form.Replace(part, form.NewName("part"), new Definition(form.NewName("part"), image));

    private Expr Cancelled(Expr formula) => Written(space.Of(formula));

    /// <summary>a + b√c as (a² − b²c)/(a − b√c).</summary>
    private Expr Conjugated(Expr sum)
    {
        Expr root = sum.Operands.Last(HasSquareRoot), rest = Expr.Add(sum.Operands.Remove(root));
        return Cancelled(form.Expand((rest * rest) - (root * root))) / (rest - root);
    }

    /// <summary>
    /// The site with each chosen function split into the terms of its series below an order and a remainder, and multiplied out.
    /// A common exponential is first taken out of the others, so that the series are in the differences of their arguments.
    /// </summary>
    private Form? Expanded(Expr site, FunctionCall[] chosen, FunctionCall? common, int order)
    {
        Dictionary<Expr, Expr> images = [];
        List<Definition> added = [];
        List<Comparison> radii = [];
        foreach (FunctionCall call in chosen)
        {
            Expr x = call.Arguments[0] - (IsLogarithm(call) ? 1 : common?.Arguments[0] ?? 0);
            x = form.Expand(x);
            x = common is null && !IsLogarithm(call) && space.Of(x).Generators.Any(g => g.Kind != GeneratorKind.Symbol) ? x : Cancelled(x);
            if (!x.FreeSymbols().All(form.Signature.Inputs.Contains) || (call.Kind == FunctionKind.Exp && form.Signature.IsComplex))
            {
                return null;
            }

            Symbol name = form.NewName("rest", added.Count);
            (Expr head, Definition rest) = call.Kind == FunctionKind.Exp
                ? SplitExponential(x, order, name)
                : Split(call, x, order, name, radii);
            images[call] = (common ?? Expr.One) * (x == Expr.Zero ? 1 : head);
            added.Add(rest);
        }

        // Each product of remainders and other functions keeps a factored coefficient of its own.
        var groups = space.Of(form.Expand(site.Replace(images)))
            .Collect(generator => generator.Kind is not (GeneratorKind.Symbol or GeneratorKind.Root) || IsRemainder(generator));
        Expr image = Expr.Add(groups.Select(group => Written(group.Coefficient) * space.Of(group.Powers).ToExpr()));
        return form.Replace(site, image, added) with { Radii = form.Radii.AddRange(radii) };
    }

    private bool IsRemainder(Generator generator) => generator.Formula is Symbol symbol && !form.Signature.Inputs.Contains(symbol);

    private static (Expr Head, Definition Remainder) SplitExponential(Expr x, int order, Symbol name)
    {
        Expr Term(int k) => Expr.Pow(x, k) / (Rational)Integers.Factorial(k);
        return (Expr.Add(Enumerable.Range(0, order).Select(Term)) + (Term(order) * name), new Definition(name, x, order));
    }

    /// <summary>The remainder of any other function is a polynomial, which is right within a radius.</summary>
    private static (Expr Head, Definition Remainder) Split(FunctionCall call, Expr x, int order, Symbol name, List<Comparison> radii)
    {
        // With so many terms, the next is below 2⁻⁵⁶ of the first.
        bool isEntire = call.Kind is not (FunctionKind.Ln or FunctionKind.Tan or FunctionKind.Atan);
        (Rational radius, int terms) = isEntire ? (new Rational(1, 2), 16) : (new Rational(1, 8), 20);
        PowerSeries series = FunctionCall.Of(call.Kind, IsLogarithm(call) ? 1 + X : X).Series(X, order + terms + 1);
        int first = series.Coefficient(order) == Expr.Zero ? order + 1 : order;
        Expr rest = Enumerable.Range(first, terms).Reverse().Aggregate(Expr.Zero, (sum, k) => series.Coefficient(k) + (x * sum));
        radii.Add(new Comparison(Expr.Abs(x), Relation.Less, radius));
        Expr head = Expr.Add(Enumerable.Range(0, first).Select(k => series.Coefficient(k) * Expr.Pow(x, k)));
        return (head + (Expr.Pow(x, first) * name), new Definition(name, rest));
    }
}
