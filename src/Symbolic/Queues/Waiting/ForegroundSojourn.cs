namespace PsSymbolic.Symbolic;

/// <summary>Derives the FB sojourn time, a busy period of the queue in which every size is cut at the job's own (Yashkov).</summary>
internal sealed class ForegroundSojourn
{
    private const string Theorem = Sources.Foreground + ", appendix, Theorem 1";

    private readonly DerivationWriter _paper;
    private readonly BusyPeriodEquation _queue;
    private readonly Expr? _service;

    public ForegroundSojourn(DerivationWriter paper, SizeLaw sizes, Expr arrivalRate, Expr? size)
    {
        (_paper, _service, _queue) = (paper, paper.ServiceTime(size), new(paper, sizes, arrivalRate));
        _service ??= _queue.Law.OnlySize;
    }

    private Workspace Space => _paper.Space;

    public Derivation Derive()
    {
        if (_service is null)
        {
            _paper.RequireStable(_queue.Load);
            AddRandomJob();
        }
        else
        {
            AddGivenSize(_service);
        }

        return _paper.Finish();
    }

    private void AddGivenSize(Expr u)
    {
        var cut = new CutIntegrals(_paper, _queue.Law, u);
        Dictionary<int, Expr> moments = [];
        Expr CutMoment(int order) =>
            moments.TryGetValue(order, out Expr? known) ? known : moments[order] = Name(order, cut.Moment(order), u);

        Expr load = _queue.ArrivalRate * CutMoment(1);
        if (!_paper.Suppose(new(_queue.ArrivalRate * (_queue.IsStable ? 0 : cut.Moment(1) ?? CutMoment(1)), Relation.Less, 1)))
        {
            throw new NotComputableException(
                "Under FB a job of this size has no steady state: the service that jobs get up to it makes a load of 1 or more.");
        }

        Symbol s = _queue.S, sigma = _paper.NewSymbol("sigma");
        Expr? complement = cut.Complement(sigma);
        string root = complement is null ? $"{_queue.ArrivalRate}*(1 - E exp(-{sigma}*min(S, {u})))" : $"{_queue.ArrivalRate * complement}";
        _paper.Cite(
            Theorem, $"Only service up to the age {u} delays the job, so every size may be cut there. The load is then", null, load);
        var equation = new WorkEquation(_paper, sigma, load, entering: 0);
        Expr found = equation.Solve(Sources.Work, "the cut sizes S");
        _paper.Cite(
            Theorem,
            "The job leaves when the work that it finds, its own, and all that arrives meanwhile are done. So its transform is this, " +
            $"at the root of {equation.Exponent} = {s}:",
            null,
            found * Expr.Exp(-u * sigma));
        Expr transform = (found * Expr.Exp(-u * sigma)).Substitute(equation.Exponent, s);
        _paper.Step($"With {sigma} = {s} + {root}, that is", null, transform);
        _paper.AddAsWritten("implicit_transform", transform);
        _paper.Note($"The transform has no closed form. In the implicit row, {sigma} is the positive root of {sigma} = {s} + {root}.");

        _paper.Step($"Lagrange's inversion gives its series in {s}, whose coefficients are the moments.");
        WaitingSeries<Fraction> series = Series(order => Space.Of(CutMoment(order)));
        _paper.AddMoments(order => series.ForegroundMoment(order, Space.Of(u)));
    }

    private Expr Name(int order, Expr? value, Expr u)
    {
        string name = $"m{order.ToString(System.Globalization.CultureInfo.InvariantCulture)}";
        if (value is not null)
        {
            return _paper.Abbreviate(name, value);
        }

        Symbol symbol = _paper.NewSymbol(name);
        _paper.Note($"For these sizes m1, m2, … are left as they are: mk is the mean of min(S, {u})^k, where S is a service time.");
        return symbol;
    }

    private WaitingSeries<Fraction> Series(Func<int, Fraction> cutMoment)
    {
        Fraction rate = Space.Of(_queue.ArrivalRate);
        return new(FractionField.Instance, rate, 1 - (rate * cutMoment(1)), cutMoment);
    }

    private void AddRandomJob()
    {
        _paper.Cite(Theorem, "A job of each size sees the queue with all sizes cut at its own.");
        _paper.Step("Expand its transform by Lagrange's inversion, and average the moments over the law.");
        _paper.Note("The transform for a random job has no closed form. Give the job's size for formulas in every case.");
        if (CutIntegrals.IsDiscrete(_queue.Law))
        {
            (Fraction Weight, Fraction Size, WaitingSeries<Fraction> Series)[] jobs = [.. _queue.Law.Atoms.Select(atom =>
            {
                var cut = new CutIntegrals(_paper, _queue.Law, atom.Size);
                return (Space.Of(atom.Weight), Space.Of(atom.Size), Series(order => Space.Of(cut.Moment(order)!)));
            })];
            _paper.AddMoments(order => Fraction.Sum(jobs.Select(job => job.Weight * job.Series.ForegroundMoment(order, job.Size))));
            return;
        }

        _paper.AddMoments(order => _paper.Moment(_queue.Law, order) == Expr.Infinity
            ? Expr.Infinity
            : order == 1 ? MemorylessMean() : null);
    }

    // For exponential sizes, the mean for a size times the density is the derivative of m₂/(2 E S (1 − λm₁)). The engine checks that.
    private Expr? MemorylessMean()
    {
        if (!_queue.IsMemoryless)
        {
            return null;
        }

        Symbol u = _paper.NewSymbol("u");
        _paper.Declare(u);
        var cut = new CutIntegrals(_paper, _queue.Law, u);
        Fraction given = Series(order => Space.Of(cut.Moment(order)!)).ForegroundMoment(1, Space.Of(u));
        Fraction primitive = Space.Of(cut.Moment(2)! / (2 * _queue.Law.Mean * (1 - (_queue.ArrivalRate * cut.Moment(1)!))));
        Fraction density = -Derivative.Of(Space.Of(_queue.Law.Tail(u)!), Space[u]);
        _paper.Cite(
            "a guess, which the engine checks by differentiation",
            $"The mean for the size {u} times the density has the antiderivative",
            null,
            _paper.Shorten(primitive));
        return Derivative.Of(primitive, Space[u]).SameAs(given * density)
            ? primitive.ToExpr().Limit(u, Expr.Infinity, _paper.Assumptions)
            : null;
    }
}
