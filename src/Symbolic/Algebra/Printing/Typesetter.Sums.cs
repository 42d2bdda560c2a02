using System.Numerics;

namespace PsSymbolic.Symbolic;

// Polynomials without exponentials: flat, collected in a variable, or with a square completed.
internal sealed partial class Typesetter
{
    private const int MostFactorsTried = 12;

    private readonly Dictionary<Polynomial, Expr> _collected = [];
    private int _depth;

    // A polynomial with its content and factors in front.
    private Expr Coefficient(Polynomial polynomial)
    {
        (Monomial common, BigInteger content) = (polynomial.CommonMonomial(), polynomial.Content());
        if (polynomial.Count == 1)
        {
            return Term(content, common);
        }

        var fraction = new Fraction(space, content, polynomial.DivideTerms(common, content), space.FactorsOf(common));
        Expr best = Whole(fraction);
        if (polynomial.Count <= 6 && polynomial.Bits <= 12 && IsWorthFactoring(fraction.Body))
        {
            best = fraction.Factored().Factors is var factors && factors.Sum(p => p.Factor.Variable < 0 ? p.Exponent : 0) > 1
                ? Shorter(Whole(fraction.Factored()), best)
                : best;
        }

        return best;
    }

    // Takes out the factors met so far, such as 1 − ρ, as long as that leaves the rest no longer.
    private List<(Polynomial Factor, int Exponent)> TakeKnownFactors(ref Polynomial polynomial)
    {
        List<(Polynomial, int)> taken = [];
        for (int i = 0; i < Math.Min(space.KnownFactors.Count, MostFactorsTried) && polynomial.Count > 2; i++)
        {
            (Factor factor, Polynomial rest) = (space.KnownFactors[i], polynomial);
            if (factor.DivideOut(ref rest, int.MaxValue) is > 0 and int times && rest.Count < polynomial.Count)
            {
                taken.Add((factor.Polynomial, times));
                polynomial = rest;
            }
        }

        return taken;
    }

    private Expr Collected(Polynomial polynomial)
    {
        if (_collected.TryGetValue(polynomial, out Expr? best))
        {
            return best;
        }

        List<int> variables = polynomial.Variables.Length < 2 || polynomial.Count < 3 ? [] : BestToCollect(polynomial);
        bool compares = polynomial.Count <= MostCompared;
        best = compares || variables.Count == 0 ? Flat(polynomial) : null;
        _depth++;
        foreach (int variable in variables.Take(compares && _depth <= 2 ? 4 : 1))
        {
            List<Expr> terms = [];
            foreach ((Monomial powers, Polynomial coefficient) in polynomial.Collect([variable]))
            {
                Expr term = powers.IsOne ? Coefficient(coefficient) : Beside(Coefficient(coefficient), Term(BigInteger.One, powers));
                terms.AddRange(term is Sum ? term.Operands : [term]);
            }

            best = best is null ? SumOf(terms) : Shorter(best, SumOf(terms));
        }

        foreach (int variable in polynomial.Count is > 3 and <= 10 && _depth <= 2 ? polynomial.Variables : [])
        {
            best = CompletedSquare(polynomial, variable) is { } square ? Shorter(best!, square) : best;
        }

        _depth--;
        return _collected[polynomial] = best!;
    }

    // Function values first, then the variables with the fewest distinct powers; none that would leave every term alone.
    private List<int> BestToCollect(Polynomial polynomial)
    {
        Budget.Charge(2L * polynomial.Count * polynomial.Variables.Length);
        List<(int Variable, int Rank)> ranked = [];
        foreach (int variable in polynomial.Variables)
        {
            HashSet<int> powers = [];
            Array.ForEach(polynomial.Monomials, monomial => powers.Add(monomial[variable]));

            // Taking single terms off a sum in very many variables gains nothing, and costs a pass for each.
            bool isLone = polynomial.Variables.Length > MostCompared && polynomial.Monomials.Count(term => term[variable] > 0) == 1;
            if (powers.Count < polynomial.Count && !isLone)
            {
                ranked.Add((variable, (space[variable].Kind == GeneratorKind.Symbol ? 1 << 16 : 0) + powers.Count));
            }
        }

        ranked.Sort((a, b) => a.Rank != b.Rank ? a.Rank - b.Rank : CompareNames(a.Variable, b.Variable));
        return ranked.ConvertAll(entry => entry.Variable);
    }

    // x² + 2bx + c as (x + b)² + (c − b²).
    private Expr? CompletedSquare(Polynomial polynomial, int variable)
    {
        if (polynomial.Degree(variable) != 2 ||
            polynomial.CoefficientsIn(variable) is not [var c, { IsZero: false } twice, { IsOne: true }] ||
            twice.TryDivide(Polynomial.Constant(2)) is not { } b || c - (b * b) is not { Count: 1 or 2 } rest)
        {
            return null;
        }

        return Expr.Pow(Flat(Polynomial.Variable(variable) + b), 2) + Coefficient(rest);
    }

    private Expr Flat(Polynomial polynomial)
    {
        // Long coefficients are paid for here, ahead of the time and memory that their digits take.
        Budget.Charge(polynomial.Count * (polynomial.Bits + Budget.ProductCost(polynomial.Bits, polynomial.Bits)));
        List<Expr> terms = new(polynomial.Count);
        foreach (int i in ReadingOrder(polynomial))
        {
            terms.Add(Term(polynomial.Coefficients[i], polynomial.Monomials[i]));
        }

        return SumOf(terms);
    }

    // Rising degree, and alphabetical within a degree.
    private int[] ReadingOrder(Polynomial polynomial)
    {
        Budget.Charge(4L * polynomial.Count * int.Log2(polynomial.Count));
        int[] byName = ByName(polynomial.Variables), order = new int[polynomial.Count];
        Monomial[] monomials = polynomial.Monomials;
        int[] degrees = Array.ConvertAll(monomials, monomial => monomial.TotalDegree);
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = order.Length - 1 - i;
        }

        if (byName.Length > 1)
        {
            Array.Sort(order, (i, j) =>
            {
                int side = degrees[i] - degrees[j];
                for (int k = 0; k < byName.Length && side == 0; k++)
                {
                    side = monomials[j][byName[k]] - monomials[i][byName[k]];
                }

                return side;
            });
        }

        return order;
    }

    private int[] ByName(int[] variables)
    {
        int[] sorted = [.. variables];
        Array.Sort(sorted, CompareNames);
        return sorted;
    }

    private int CompareNames(int a, int b) => (space[a].Formula, space[b].Formula) switch
    {
        (Symbol left, Symbol right) => Compare(left, right),
        (var left, var right) => Place(left) != Place(right) ? Place(left) - Place(right) : a - b,
    };

    // Greek letters are the parameters of a paper, and come before the Latin variables. The engine's own symbols come last.
    private static int Compare(Symbol left, Symbol right)
    {
        static int Rank(string name) => name[0] == '#' ? 2 : name[0] > 127 || (name.Length > 1 && char.IsLetter(name[1])) ? 0 : 1;
        return Rank(left.Name) == Rank(right.Name) ? Symbol.Alphabetically(left, right) : Rank(left.Name) - Rank(right.Name);
    }

    private static int Place(Expr? formula) => formula is Constant ? 0 : formula is Symbol ? 1 : 2;

    // A coefficient times a power of the variable it was collected in: symbols go before the sums, and function values after.
    private static Expr Beside(Expr coefficient, Expr power)
    {
        List<Expr> factors = [.. coefficient is Product ? coefficient.Operands : [coefficient]];
        static Symbol? BaseOf(Expr factor) => (factor is Power raised ? raised.Base : factor) as Symbol;
        int place = BaseOf(power) is not { } symbol ? -1
            : factors.FindIndex(f => f is not Number && (BaseOf(f) is not { } other || Compare(other, symbol) > 0));
        factors.Insert(place < 0 ? factors.Count : place, power);
        return Expr.Multiply(factors);
    }
}
