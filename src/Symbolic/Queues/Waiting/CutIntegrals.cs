namespace PsSymbolic.Symbolic;

/// <summary>Means over min(S, u), as integrals of the law's tail up to u. Each is null where it has no closed form.</summary>
internal sealed class CutIntegrals(DerivationWriter paper, SizeLaw law, Expr cut)
{
    /// <summary>The size in <see cref="Pieces"/>.</summary>
    public static readonly Symbol X = Symbol.Unchecked("#x");

    private List<(Expr From, Expr To, Expr Tail)>? _pieces;

    /// <summary>The stretches up to u on which the tail has one formula, or null if it has no closed form.</summary>
    public List<(Expr From, Expr To, Expr Tail)>? Pieces => _pieces ??= Split();

    /// <summary>Whether the atoms are the whole law.</summary>
    public static bool IsDiscrete(SizeLaw law) => Expr.Add(law.Atoms.Select(atom => atom.Weight)).IsEquivalentTo(1);

    /// <summary>E min(S, u)^order.</summary>
    public Expr? Moment(int order) => Mean(Expr.Pow(X, order));

    /// <summary>1 − E exp(−q min(S, u)).</summary>
    public Expr? Complement(Symbol q) => Mean(1 - Expr.Exp(-q * X)) is { } mean ? paper.Shorten(mean) : null;

    private static IEnumerable<Expr> Branches(Expr formula) =>
        formula is FunctionCall(FunctionKind.Min or FunctionKind.Max, var arguments) ? arguments.SelectMany(Branches) : [formula];

    // The differences whose signs choose the branches of a formula.
    private static IEnumerable<Expr> Switches(Expr formula) => formula switch
    {
        Conditional(var condition, var then, var otherwise) =>
            [condition.Left - condition.Right, .. Switches(then), .. Switches(otherwise)],
        FunctionCall(FunctionKind.Min or FunctionKind.Max, _) => Branches(formula).SelectMany(_ => Branches(formula), (a, b) => a - b),
        _ => formula.Operands.SelectMany(Switches),
    };

    // E f(min(S, u)) = ∫ f′(x) P(S > x) dx up to u, for an f that is 0 at 0.
    private Expr? Mean(Expr f)
    {
        if (IsDiscrete(law))
        {
            return Expr.Add(law.Atoms.Select(atom => atom.Weight * f.Substitute(X, Expr.Min(atom.Size, cut)))).Simplify(paper.Assumptions);
        }

        try
        {
            if (Pieces is not { } all)
            {
                return null;
            }

            Expr slope = f.Differentiate(X);
            Assumptions positive =
                f.FreeSymbols().Where(symbol => symbol != X).Aggregate(paper.Assumptions, (known, symbol) => known.WithLess(0, symbol));
            return Expr.Add(all.Select(piece => (slope * piece.Tail).Integrate(X, piece.From, piece.To, positive)));
        }
        catch (NotComputableException)
        {
            return null;
        }
    }

    // Splits the tail where it changes form. Where the order of the cut and those places is open, the cut is put inside the support.
    private List<(Expr From, Expr To, Expr Tail)>? Split()
    {
        if (law.Tail(X) is { } tail)
        {
            List<Expr> breaks = [];
            foreach (Expr place in Switches(tail).Select(zero => zero.Simplify(paper.Assumptions)).Where(zero => zero.Contains(X))
                .SelectMany(zero => zero.Solve(X, paper.Assumptions)))
            {
                if (paper.Suppose(new(place, Relation.Greater, 0))
                    && !breaks.Exists(known => known.IsEquivalentTo(place, paper.Assumptions)))
                {
                    breaks.Insert(breaks.TakeWhile(known => paper.Suppose(new(known, Relation.Less, place))).Count(), place);
                }
            }

            Expr Between(Expr from, Expr? to) =>
                tail.Simplify(to is null ? paper.Assumptions.WithLess(from, X) : paper.Assumptions.WithLess(from, X).WithLess(X, to));
            bool isBounded = breaks.Count > 0 && Between(breaks[^1], null) == Expr.Zero;
            List<Expr> edges = [0, .. breaks.TakeWhile((place, i) => isBounded && i == breaks.Count - 1
                ? !paper.Suppose(new(cut, Relation.LessOrEqual, place))
                : paper.Suppose(new(place, Relation.Less, cut))), cut];
            return [.. edges.Zip(edges.Skip(1), (from, to) => (from, to, Between(from, to)))];
        }

        return null;
    }
}
