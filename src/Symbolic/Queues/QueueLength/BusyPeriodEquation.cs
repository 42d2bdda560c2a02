namespace PsSymbolic.Symbolic;

/// <summary>
/// Takács's equation r = β(s + λ − λr) for the busy period's transform, which the queue length's transforms are built on.
/// </summary>
internal sealed class BusyPeriodEquation
{
    private readonly DerivationWriter _paper;

    public BusyPeriodEquation(DerivationWriter paper, SizeLaw sizes, Expr arrivalRate)
    {
        (_paper, Law, ArrivalRate) = (paper, paper.ServiceTimes(sizes), arrivalRate);
        Load = paper.Load(arrivalRate, Law.Mean);
        IsStable = paper.SupposeStable(Load);
        S = paper.Reserve(DerivationWriter.S);
    }

    public SizeLaw Law { get; }

    public Expr ArrivalRate { get; }

    public Expr Load { get; }

    public bool IsStable { get; }

    public Symbol S { get; }

    /// <summary>The assumptions, and that s is positive.</summary>
    public Assumptions OnAxis => _paper.Assumptions.WithLess(Expr.Zero, S);

    /// <summary>Whether the sizes are exponential, however the law was written.</summary>
    public bool IsMemoryless => Law.Transform(S) is { } transform && (transform * (1 + S * Law.Mean)).IsEquivalentTo(1, OnAxis);

    /// <summary>The root of least modulus, or null if it has no closed form. Only exponential sizes make the equation quadratic.</summary>
    public Expr? Solve()
    {
        Symbol root = Symbol.Unchecked("#r");
        return IsMemoryless ? (root - Law.Transform(S + ArrivalRate - ArrivalRate * root)!).Solve(root, OnAxis)[0] : null;
    }

    /// <summary>Writes the steps, and gives the root a name, which stands for its closed form if it has one.</summary>
    public (Symbol Root, bool IsSolved) NameRoot()
    {
        Expr? solution = Solve();
        Symbol root = solution is null ? _paper.NewSymbol("r") : _paper.Define("r", solution, shorten: false);
        WriteSteps(root, solution);
        return (root, solution is not null);
    }

    public void WriteSteps(Symbol root, Expr? solution)
    {
        Expr point = S + ArrivalRate - ArrivalRate * root;
        Expr? right = Law.Transform(point);
        _paper.Cite(
            Sources.BusyPeriod,
            $"A busy period is one service, and a busy period for each job that arrives during it. So its transform {root} is that " +
            "of the service time at the point", null, point);
        if (right is not null)
        {
            _paper.Step("For these sizes that is", root, right);
        }

        if (solution is not null)
        {
            _paper.Step("The equation is quadratic. Its root of least modulus is", root, solution);
        }
    }

    /// <summary>Says what <paramref name="root"/> stands for in the rows that are left in terms of it.</summary>
    public void NoteImplicit(Symbol root)
    {
        Expr point = S + ArrivalRate - ArrivalRate * root;
        string right = Law.Transform(point)?.ToString() ?? $"B({point}), where B is the transform of the service time";
        _paper.Note(
            $"The busy period's transform has no closed form for these sizes. In the implicit rows, {root} stands for it: the " +
            $"root of least modulus of {root} = {right}.");
    }

    /// <summary>The stationary series, in which an infinite moment must not be read.</summary>
    public WaitingSeries<Fraction> Series() =>
        new(FractionField.Instance, _paper.Space.Of(ArrivalRate), 1 - _paper.Space.Of(Load), SizeMoment);

    public Fraction SizeMoment(int order) => _paper.Space.Of(_paper.Moment(Law, order));

    /// <summary>
    /// Adds the mean, variance and moments, of which that of order k needs the size's of order k + <paramref name="shift"/>.
    /// </summary>
    public void AddMoments(int shift, Func<int, Fraction> moment)
    {
        bool IsFinite(int order) => _paper.Moment(Law, order + shift) != Expr.Infinity;
        if (_paper.MayBeFinite(Law, Math.Max(_paper.Options.Moments, 2) + shift))
        {
            _paper.AddMoments(moment);
        }
        else
        {
            _paper.AddMoments(order => IsFinite(order) ? moment(order).ToExpr() : Expr.Infinity);
        }
    }
}
