namespace PsSymbolic.Symbolic;

/// <summary>
/// Derives the SRPT sojourn time (Schrage and Miller, 1966). With σₓ the root of σ = s + λE(1 − exp(−σS); S &lt; x), a job of size u
/// waits for the work ahead of it, at σᵤ, and then stays in service for a time with the transform exp(−∫₀ᵘ σₓ dx).
/// Equal sizes are served in order of arrival.
/// </summary>
internal sealed class ShortestSojourn
{
    private readonly DerivationWriter _paper;
    private readonly BusyPeriodEquation _queue;
    private readonly Expr? _service;

    public ShortestSojourn(DerivationWriter paper, SizeLaw sizes, Expr arrivalRate, Expr? size)
    {
        (_paper, _service, _queue) = (paper, paper.ServiceTime(size), new(paper, sizes, arrivalRate));
        _service ??= _queue.Law.OnlySize;
    }

    private Workspace Space => _paper.Space;

    private Expr Rate => _queue.ArrivalRate;

    public Derivation Derive()
    {
        _paper.RequireStable(_queue.Load);
        if (_service is null)
        {
            AddRandomJob();
        }
        else
        {
            AddGivenSize(Job(_service));
        }

        return _paper.Finish();
    }

    private static NotComputableException Refusal(string cause) => new($"Under SRPT {cause}. For numbers, use pssym sojourn.");

    private static Series<Fraction> OverFactorials(Fraction first, Func<int, Fraction> term) =>
        new(FractionField.Instance, 0, (_, k) => k == 0 ? first : term(k) * new Rational(1, Integers.Factorial(k)));

    private static Fraction Moment(Series<Fraction> wait, Func<int, Fraction> stayCumulant, int order) =>
        (wait * OverFactorials(0, stayCumulant).Exp(1))[order] * (Rational)Integers.Factorial(order);

    private void AddGivenSize(SizedJob job)
    {
        AddTransform(job);
        _paper.Step(
            $"Lagrange's inversion gives the series of each root in {_queue.S}. Integrate its terms over x for the cumulants of the stay " +
            "in service, and add those of the wait.");
        Series<Fraction> wait = Wait(job);
        List<Fraction> cumulants = [0];
        string prefix = "";
        List<(string Name, int Order, Fraction Value)> moments = [];
        foreach (int order in _paper.Orders(1, Math.Max(2, _paper.Options.Moments)))
        {
            Fraction? closed = StayCumulant(job, order);
            cumulants.Add(closed ?? Space.Of(NameIntegral(job, order)));
            prefix = closed is null ? "implicit_" : prefix;
            if (order <= 2)
            {
                Fraction ofWait = order == 1 ? wait[1] : (2 * wait[2]) - (wait[1] * wait[1]);
                string name = (closed is null ? "implicit_" : "") + (order == 1 ? "mean" : "variance");
                _paper.Add(name, _paper.Shorten(ofWait) + _paper.Shorten(cumulants[order]));
            }

            if (order <= _paper.Options.Moments)
            {
                moments.Add((prefix + "moment", order, Moment(wait, k => cumulants[k], order)));
            }
        }

        moments.ForEach(moment => _paper.Add(moment.Name, moment.Value, moment.Order));
    }

    private Symbol NameIntegral(SizedJob job, int order)
    {
        Symbol name = _paper.NewSymbol($"J{order}"), x = _paper.NewSymbol($"x{order}");
        IEnumerable<string> parts = job.Stretches.Where(part => !StayRate(part, order).IsZero).Select(part =>
            $"of {StayRate(part, order).ToExpr().Substitute(CutIntegrals.X, x)} from {part.From} to {part.To}");
        _paper.Note($"No closed form was found for {name}. It is the integral in {x} {string.Join(", plus that ", parts)}.");
        return name;
    }

    private void AddTransform(SizedJob job)
    {
        (Symbol s, Symbol sigma, Expr u) = (_queue.S, _paper.NewSymbol("sigma"), job.Size);
        Expr lost = 1 - Expr.Exp(-u * sigma);
        var equation = new WorkEquation(_paper, sigma, Rate * job.UpTo(1), Rate * job.Larger * lost);
        Expr found = equation.Solve(Sources.Shortest, $"the sizes up to {u}, while a larger job enters when it has {u} left");

        // Later jobs of the same size count in ψ, but not in the root's equation.
        Expr wait = found.Substitute(equation.Exponent, s - (Rate * job.Equal * lost)), shown = _paper.Shorten(wait);
        string root = $"{sigma} = {s} + {Rate}*E(1 - exp(-{sigma}*S); S < x)";
        Symbol stay = _paper.NewSymbol("J");
        _paper.Cite(
            Sources.Shortest,
            $"The job waits for a busy period of the smaller jobs, which takes that transform to the root of {root} at x = {u}. Then " +
            $"they interrupt its service. With {stay} the integral of the root over x up to {u}, the sojourn time has the transform",
            null,
            shown * Expr.Exp(-stay));
        if (job.Stretches.All(part => (part.Tail - 1).Simplify() == Expr.Zero))
        {
            Expr closed = _paper.Shorten((wait * Expr.Exp(-u * s)).Substitute(sigma, s));
            _paper.Step($"No job is smaller, so each root is {s}:", null, closed);
            _paper.AddAsWritten("transform", closed);
            return;
        }

        _paper.AddAsWritten("implicit_transform", shown * Expr.Exp(-stay));
        _paper.Note(
            $"The transform has no closed form. In the implicit row, {sigma} is the positive root of {root} at x = {u}, and {stay} is " +
            $"the integral of that root over x from 0 to {u}.");
    }

    private void AddRandomJob()
    {
        if (!CutIntegrals.IsDiscrete(_queue.Law))
        {
            throw Refusal("a random job has formulas only where all sizes are fixed ones. Give the job's size");
        }

        _paper.Cite(
            Sources.Shortest,
            "A job waits for a busy period of the smaller jobs, which starts with the work ahead of it. Then they interrupt its service.");
        _paper.Step("Expand the transform for each size, and average the moments over the law.");
        _paper.Note("The transform for a random job has no closed form. Give the job's size to get its equation.");
        (Fraction Weight, SizedJob Job)[] jobs = [.. _queue.Law.Atoms.Select(atom => (Space.Of(atom.Weight), Job(atom.Size)))];
        _paper.AddMoments(
            order => Fraction.Sum(jobs.Select(each => each.Weight * Moment(Wait(each.Job), k => StayCumulant(each.Job, k)!, order))));
    }

    /// <summary>The series of the wait's transform in −s.</summary>
    private Series<Fraction> Wait(SizedJob job)
    {
        (Fraction u, Fraction entering) = (Space.Of(job.Size), Space.Of(Rate * job.Larger / (1 - (Rate * job.UpTo(1)))));
        (WaitingSeries<Fraction> ahead, WaitingSeries<Fraction> smaller) = (Series(job.UpTo), Series(job.Smaller));

        // Over that of Pollaczek and Khinchine, the work's transform has the series 1 + entering · Σ u^(k+1) (−q)^k/(k + 1)!.
        Fraction Work(int order) => ahead.FirstComeMoment(order, k => entering * u.Pow(k + 1) * new Rational(1, k + 1));
        return OverFactorials(1, order => smaller.BusyMoment(order, Work));
    }

    private WaitingSeries<Fraction> Series(Func<int, Expr> moment) =>
        new(FractionField.Instance, Space.Of(Rate), Space.Of(1 - (Rate * moment(1))), order => Space.Of(moment(order)));

    /// <summary>A cumulant of the busy period that a unit of service starts while x is left: a term of σₓ.</summary>
    private Fraction StayRate(Stretch part, int order) => Series(part.Smaller).BusyMoment(order, k => k == 1 ? 1 : 0);

    private Fraction? StayCumulant(SizedJob job, int order)
    {
        try
        {
            return Fraction.Sum(job.Stretches.Select(part => Integral(StayRate(part, order), part.From, part.To)));
        }
        catch (NotComputableException)
        {
            return null;
        }
    }

    private SizedJob Job(Expr u)
    {
        List<(Expr From, Expr To, Expr Tail)> pieces = new CutIntegrals(_paper, _queue.Law, u).Pieces
            ?? throw Refusal("formulas need the tail of the sizes in closed form");

        // The answers jump where the size passes an atom, so it must lie on one side of each, or on it.
        Expr equal = Expr.Add(_queue.Law.Atoms.Select(atom =>
            _paper.Suppose(new(u, Relation.Less, atom.Size)) || _paper.Suppose(new(u, Relation.Greater, atom.Size)) ? 0 : atom.Weight));
        List<Stretch> stretches = [];
        foreach ((Expr from, Expr to, Expr tail) in pieces)
        {
            // E(Sᵏ; S < x) is the integral of k·yᵏ⁻¹·P(S > y) up to x, less xᵏ·P(S ≥ x).
            (Stretch? before, Symbol x, Dictionary<int, Expr> known) = (stretches.LastOrDefault(), CutIntegrals.X, []);
            Expr Limited(int k) => known.TryGetValue(k, out Expr? value) ? value : known[k] =
                (before?.Limited(k).Substitute(x, from) ?? 0) + Integral(Space.Of(k * Expr.Pow(x, k - 1) * tail), from, x).ToExpr();
            stretches.Add(new(from, to, tail, Limited));
        }

        // The answers for a given size are written in the moments m1, m2, … of the smaller jobs, and the share of the larger ones.
        Dictionary<int, Expr> named = [];
        Expr AtSize(string name, Expr formula) => formula.Substitute(CutIntegrals.X, u) is var value && _service is not null
            ? _paper.Abbreviate(name, value)
            : value;
        Expr Smaller(int k) => named.TryGetValue(k, out Expr? value) ? value : named[k] = AtSize($"m{k}", stretches[^1].Smaller(k));
        return new(u, Smaller, equal, AtSize("larger", stretches[^1].Tail - equal), stretches);
    }

    // The load is below 1, so no integrand has a pole on its stretch.
    private Fraction Integral(Fraction integrand, Expr from, Expr to)
    {
        Generator x = Space[CutIntegrals.X];
        Fraction primitive = Antiderivative.Of(integrand, x, Space.Of(from));
        return Space.Substitute(primitive, x, Space.Of(to)) - Space.Substitute(primitive, x, Space.Of(from));
    }

    /// <summary>Sizes x on which the tail has one formula. <paramref name="Limited"/> gives E min(S, x)ᵏ there.</summary>
    private sealed record Stretch(Expr From, Expr To, Expr Tail, Func<int, Expr> Limited)
    {
        public Expr Smaller(int order) => Limited(order) - (Expr.Pow(CutIntegrals.X, order) * Tail);
    }

    /// <summary>A size u, E(Sᵏ; S &lt; u), the shares of the jobs of that size and above it, and the stretches up to it.</summary>
    private sealed record SizedJob(Expr Size, Func<int, Expr> Smaller, Expr Equal, Expr Larger, List<Stretch> Stretches)
    {
        public Expr UpTo(int order) => Smaller(order) + (Equal * Expr.Pow(Size, order));
    }
}
