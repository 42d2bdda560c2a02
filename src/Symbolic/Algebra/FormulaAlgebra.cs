using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Exact algebra on formulas. Each is brought to a rational function of its symbols, exponentials, logarithms, roots, sines and
/// cosines. No branch of a root or logarithm is chosen unless the assumptions prove it.
/// </summary>
public static class FormulaAlgebra
{
    private const int MostNodesCompared = 5000;

    // A formula that expands to more terms than this is shorter as it is written.
    private const int MostTermsPerNode = 100;
    private const int MostRootsCleared = 6;
    private const int MostTermsCleared = 100;

    /// <summary>
    /// The shortest form found that has the same value wherever the formula has one: <c>(x^2-1)/(x-1)</c> is <c>1+x</c>, and
    /// <c>sqrt(x^2)</c> is <c>x</c> only given <c>x &gt;= 0</c>.
    /// </summary>
    /// <exception cref="InvalidInputException">The formula divides by zero.</exception>
    /// <exception cref="LimitExceededException">The work is past the limit.</exception>
    public static Expr Simplify(this Expr formula, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        return Shortest(formula.Unrestricted(), new Workspace(assumptions)).DerivedFrom(formula, assumptions);
    }

    /// <summary>Whether the two formulas are proved equal. False means that no proof was found, as a rule because they differ.</summary>
    /// <exception cref="LimitExceededException">The work is past the limit.</exception>
    public static bool IsEquivalentTo(
        this Expr formula, Expr other, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        return new Workspace(assumptions).Of(formula - other).OrZero().IsZero;
    }

    /// <summary>
    /// Refuses values that lie outside the formula's <see cref="Expr.Domain"/>, or at which a part of it is proved to have no value.
    /// Substitution alone may hide that: it turns <c>(x-1)/sin(pi*x)</c> at 1 into 0.
    /// </summary>
    /// <exception cref="InvalidInputException">The values are such.</exception>
    public static void RequireDefinedAt(
        this Expr formula, IReadOnlyDictionary<Symbol, Expr> values, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        string Given(Expr part) => string.Join(", ", part.FreeSymbols().Where(values.ContainsKey).Select(x => $"{x} = {values[x]}"));
        try
        {
            var check = new Definedness(new Workspace(), values) { AllowsZeroExponent = true };
            if (formula.Conditions.FirstOrDefault(condition => !check.Allows(condition)) is { } broken)
            {
                throw new InvalidInputException(
                    $"The formula holds only where {broken}, and so not at {Given(broken.Left - broken.Right)}.");
            }

            if (formula.Size <= MostNodesCompared && check.Fault(formula.Unrestricted()) is { } part)
            {
                throw new InvalidInputException(
                    $"The formula has no value at {Given(part)}: {FormulaReader.Quote(part.ToString())} divides by zero or is infinite.");
            }
        }
        catch (PsSymbolicException open) when (open is not InvalidInputException)
        {
            // Nothing is proved against the values.
        }
    }

    /// <summary>
    /// The conditions, beyond its <see cref="Expr.Domain"/>, under which the formula takes no root of a negative number. Elsewhere it
    /// passes through complex numbers, though its value may be real.
    /// </summary>
    public static ImmutableArray<Comparison> RealRootConditions(this Expr formula)
    {
        using var budget = Budget.Begin(CancellationToken.None);
        var space = new Workspace(formula.Domain.OnRealLine());
        HashSet<Expr> seen = [];
        IEnumerable<Expr> Radicands(Expr part) => part is RootSum || !seen.Add(part) ? []
            : part.Operands.SelectMany(Radicands).Concat(part is Power(var value, Number { Value.IsInteger: false }) ? [value] : []);
        return
        [
            .. Radicands(formula.Unrestricted()).Distinct().Where(radicand => space.Signs.Of(space.Of(radicand)) == Sign.Real)
                .Select(radicand => new Comparison(radicand, Relation.GreaterOrEqual, Expr.Zero)),
        ];
    }

    /// <summary>
    /// A result that holds where its source and the assumptions do. What these say of a symbol that the operation binds is dropped.
    /// </summary>
    internal static Expr DerivedFrom(this Expr result, Expr source, Assumptions? assumptions, Symbol? bound = null)
    {
        Assumptions domain = source.Assuming(assumptions).Domain;
        return result.Assuming(bound is null ? domain : domain.Without(bound));
    }

    /// <summary>The shorter of a fraction's forms with and without square roots in the denominator.</summary>
    internal static Expr Rationalized(Fraction fraction)
    {
        fraction = fraction.OrZero();
        Fraction cleared = fraction;
        for (int round = 0; round < MostRootsCleared && fraction.Body.Count <= MostTermsCleared; round++)
        {
            cleared = WithoutLastRoot(cleared) ?? cleared;
        }

        return cleared == fraction ? fraction.ToExpr() : fraction.Space!.Typesetter.Shorter(cleared.ToExpr(), fraction.ToExpr());
    }

    private static Expr Shortest(Expr formula, Workspace space)
    {
        Fraction fraction = space.Of(formula);
        Expr best = fraction.Body.Count > MostTermsPerNode * (long)formula.Size ? formula : Rationalized(fraction);
        if (formula.Size > MostNodesCompared || fraction.IsNumber)
        {
            return best;
        }

        // A sum of unrelated parts is best left a sum, and what was written may be shorter than either.
        Expr byParts = formula is Sum or Product ? formula.Map(part => space.Of(part).ToExpr()) : formula;
        return new[] { best, byParts, formula }.MinBy(form => Ink.Of(form))!;
    }

    // Multiplies one factor of the denominator by its conjugate.
    private static Fraction? WithoutLastRoot(Fraction fraction)
    {
        FactorPower[] below = fraction.Divisors.Factors;
        if (Array.FindLast(fraction.Divisors.Generators, g => g is { Kind: GeneratorKind.Root, Degree: 2 }) is not { } root)
        {
            return null;
        }

        Workspace space = fraction.Space!;
        (Factor factor, int power) = Array.Find(below, p => p.Factor.Polynomial.Degree(root.Index) > 0);
        Fraction conjugate = space.Of(factor.Polynomial.Substitute(root.Index, -Polynomial.Variable(root.Index)));
        Fraction norm = space.Of(factor) * conjugate;
        if (norm.OrZero().IsZero || -power > MostRootsCleared)
        {
            return null;
        }

        // A new divisor must not vanish, or the new form would lose a point where the old one has a value.
        Fraction others = new(space, fraction.Scale, fraction.Body, Array.FindAll(fraction.Factors, p => p.Factor != factor));
        Fraction cleared = others * conjugate.Pow(-power) * norm.Pow(power);
        bool IsSafe(Factor divisor) => Array.Exists(below, p => p.Factor == divisor) || space.Signs.Of(divisor).IsStrict();
        return Array.TrueForAll(cleared.Divisors.Factors, p => IsSafe(p.Factor)) ? cleared : null;
    }
}
