using Forms = PsSymbolic.Symbolic.QueueLengthForms;

namespace PsSymbolic.Symbolic;

/// <summary>The queue length's double transform under one discipline, and the stationary law that is its limit.</summary>
internal sealed class QueueLengthDerivation
{
    private readonly DerivationWriter _paper;
    private readonly BusyPeriodEquation _equation;
    private readonly int[] _counts;
    private readonly Symbol _z, _root;
    private readonly bool _hasRoot;

    public QueueLengthDerivation(DerivationWriter paper, SizeLaw sizes, Expr arrivalRate, IEnumerable<int>? counts)
    {
        (_paper, _equation, _counts) = (paper, new BusyPeriodEquation(paper, sizes, arrivalRate), [.. counts ?? []]);
        foreach (int count in _counts.Where(count => count is < 0 or > DeriveOptions.MostMoments))
        {
            throw count < 0
                ? new InvalidInputException("A count of jobs must be 0 or more.")
                : new LimitExceededException(
                    $"The count {count} is past the limit of {DeriveOptions.MostMoments} for derived probabilities.");
        }

        _z = paper.Reserve(new Symbol("z"));
        (_root, _hasRoot) = _equation.NameRoot();
    }

    private SizeLaw Law => _equation.Law;

    private Expr Rate => _equation.ArrivalRate;

    private Symbol S => _equation.S;

    public Derivation Sharing()
    {
        Expr period = InModel(Forms.SharingPeriod(), 0), transform = InModel(Forms.Sharing(), 0);
        _paper.Cite(
            Sources.SharingLength + ", Theorem 2.1",
            "On a clock that runs at each job's rate of service, the jobs form a branching process. Its transform " +
            "has a dominant pole, whose residue depends on z through", null, InModel(Forms.SharingNumerator, 0));
        _paper.Step("Its logarithmic derivative in z gives the transform over one busy period,", _paper.NewSymbol("P"), period);
        Expr mean = AddTransforms(transform);
        if (!HasSteadyState())
        {
            return _paper.Finish();
        }

        Expr generating = StepToSteadyState(transform, "");
        AddGeneratingFunction(generating);
        AddMoments(generating.Substitute(_z, Expr.Exp(S)));
        AddRelaxationTime(mean);
        return _paper.Finish();
    }

    public Derivation FirstCome()
    {
        Expr point = S + Rate - Rate * _z;
        Symbol starts = _paper.NewSymbol("D"), unknown = _paper.NewSymbol("B");
        Expr size = Law.Transform(point) ?? unknown;
        _paper.Cite(
            $"a count that proves Theorem 3.2 of {Sources.Foreground}",
            $"Let {starts} add up the marks of the starts of service in one busy period. Each but the first is the end of a " +
            "service, and each end but the last is a start:", starts, InModel(Forms.FirstComeStarts(starts), size));
        Expr period = InModel(Forms.FirstComePeriod(), size);
        _paper.Step(
            $"Solve for {starts}, and weigh each start by its service, for the transform over one busy period:",
            _paper.NewSymbol("P"),
            period);
        Expr transform = InModel(Forms.FromEmpty, size).Substitute(Forms.FirstPeriod, period);
        if (size == unknown)
        {
            _paper.Step($"Here {unknown} is the transform of the service time at the point", null, point);
            CiteFromEmpty();
            _paper.Note("The transforms and probabilities need the transform of the service time, which has no closed form here.");
        }
        else
        {
            AddTransforms(transform);
        }

        if (!HasSteadyState())
        {
            return _paper.Finish();
        }

        Expr limit = StepToSteadyState(
            InModel(Forms.FromEmpty, 0).Substitute(Forms.FirstPeriod, InModel(Forms.FirstComePeriod(), unknown)),
            $"Pollaczek and Khinchine's formula in {unknown}, the transform of the service time at {Rate - Rate * _z}:");
        if (Law.Transform(Rate - Rate * _z) is { } stationary)
        {
            AddGeneratingFunction(limit.Substitute(unknown, stationary));
        }

        _paper.Cite("the distributional form of Little's law", "The jobs that one leaves behind are those that came during its stay.");
        _paper.Step("So each factorial moment is a moment of the sojourn time, from its series, times a power of the arrival rate.");
        WaitingSeries<Fraction> series = _equation.Series();
        _equation.AddMoments(1, order => Fraction.Sum(Enumerable.Range(1, order).Select(
            j => series.FirstComeMoment(j, _equation.SizeMoment) * _paper.Space.Of(Rate).Pow(j) * Partitions(order, j))));
        AddRelaxationTime(null);
        return _paper.Finish();
    }

    public Derivation LeastAttained()
    {
        if (_equation.IsMemoryless)
        {
            _paper.Cite(
                "the lack of memory of the exponential law",
                "With exponential sizes jobs leave at the same rate whichever is served, so FB has the queue length of PS.");
            return Sharing();
        }

        if (Law.Atoms is not [var (size, weight)] || !weight.IsEquivalentTo(1))
        {
            _paper.Note(
                "Under FB the queue length has closed forms only for exponential and deterministic sizes. For others, compute " +
                "it as a number.");
            if (HasSteadyState())
            {
                AddRelaxationTime(null);
            }

            return _paper.Finish();
        }

        Symbol marked = _paper.NewSymbol("Q"), age = _paper.NewSymbol("y");
        Expr Right(Expr s, Expr mark, Expr? cut = null) => mark * Expr.Exp(-(cut ?? size) * (s + Rate - Rate * marked));
        Expr period = PeriodOverAges(marked, age, Right(S, _z, age));
        CiteFromEmpty();
        Expr transform = _paper.Space.Of(InModel(Forms.FromEmpty, 0).Substitute(Forms.FirstPeriod, period)).ToExpr();
        _paper.Step("So the double transform is", null, transform);
        _paper.AddAsWritten("implicit_transform", transform);
        _equation.NoteImplicit(_root);
        _paper.Note($"{marked} stands for the root of least modulus of {marked} = {Right(S, _z)}.");
        if (!HasSteadyState())
        {
            return _paper.Finish();
        }

        Expr generating = StepToSteadyState(transform, $"this, where {marked} is now the root at {S} = 0:");
        Series<Fraction> Expand(Expr mark, int start, int order)
        {
            Series<Fraction> solution = Equations.SolveBySeries(_paper.Space, marked - Right(0, mark), marked, start, S, order + 1);
            return new Expansion(_paper.Space, S, Expr.Zero) { Bindings = { [marked] = solution } }.Expand(generating.Substitute(_z, mark));
        }

        _paper.Step($"Newton's method on its equation gives the series of {marked}, and so the probabilities and the moments.");
        AddProbabilities(Expand(S, 0, _counts.DefaultIfEmpty().Max()));
        AddMoments(Expand(Expr.Exp(S), 1, Math.Max(_paper.Options.Moments, 2)));
        AddRelaxationTime(null);
        return _paper.Finish();
    }

    /// <summary>Stirling's number of the second kind.</summary>
    private static Rational Partitions(int items, int parts)
    {
        Rational[] row = [1, .. new Rational[parts]];
        for (int n = 1; n <= items; n++)
        {
            row = [0, .. Enumerable.Range(1, parts).Select(k => k * row[k] + row[k - 1])];
        }

        return row[parts];
    }

    /// <summary>A general form in this model's symbols, with <paramref name="size"/> for β(s + λ − λz).</summary>
    private Expr InModel(Expr form, Expr size) => form.Substitute(new Dictionary<Symbol, Expr>
    {
        [Forms.S] = S,
        [Forms.ArrivalRate] = Rate,
        [Forms.MarkGap] = 1 - _z,
        [Forms.BusyGap] = 1 - _root,
        [Forms.SizeGap] = 1 - Forms.SizeGap,
        [Forms.Idle] = 1 - _equation.Load,
    }).Simplify().Substitute(Forms.SizeGap, size);

    /// <summary>P₁ under FB for one size, in the root <paramref name="marked"/> at that size.</summary>
    private Expr PeriodOverAges(Symbol marked, Symbol age, Expr right)
    {
        Symbol period = _paper.NewSymbol("P");
        _paper.Cite(
            Sources.Foreground + ", Theorem 2.1",
            $"Over one busy period the transform {period} is (exp({Rate}*I) - 1)/({Rate}), where I is the integral of z d{marked}/dz " +
            $"over the ages {age}. Past the jobs' size {marked} is free of z. Before it, {marked} is the least root of",
            marked,
            right);

        // Implicit differentiation gives both derivatives of Q, and their quotient changes the variable from the age to Q.
        Expr zero = marked - right, integrand = (_z * zero.Differentiate(_z) / zero.Differentiate(age)).Simplify();
        _paper.Step($"Differentiate that in z and in {age}. With {marked} as the variable, the integrand is", null, integrand);
        Expr start = zero.Substitute(age, 0).Solve(marked)[0];
        Assumptions inside = _equation.OnAxis.WithLess(0, marked).WithLess(marked, _z).WithLess(_z, 1);
        Expr integral = integrand.Integrate(marked, start, marked, inside).Unrestricted();
        Expr result = ((Expr.Exp(Rate * integral) - 1) / Rate).Simplify(inside).Unrestricted();
        _paper.Step($"Integrate from {marked} = {start}, at the age 0, to the root at the jobs' size:", period, result);
        return result;
    }

    private void CiteFromEmpty() => _paper.Cite(
        Sources.Foreground + ", Theorem 3.1",
        "From empty, idle and busy periods alternate under any discipline. With P for the transform over one busy period, the whole is",
        null,
        InModel(Forms.FromEmpty, 0).Substitute(Forms.FirstPeriod, new Symbol("P")));

    /// <summary>The limit of s times a transform. Only the first-order term of the root survives it.</summary>
    private Expr SteadyState(Expr transform)
    {
        Expr meanPeriod = _equation.Series().BusyMoment(1, _equation.SizeMoment).ToExpr();
        return (S * transform.Substitute(_root, 1 - meanPeriod * S)).Limit(S, 0, _equation.OnAxis);
    }

    private Expr StepToSteadyState(Expr transform, string what)
    {
        Expr limit = SteadyState(transform);
        _paper.Step(
            $"As s falls to 0, {_root} is 1 less s times the mean busy period, and s times the transform tends to {what}".TrimEnd(),
            null,
            _paper.Shorten(limit));
        return limit;
    }

    /// <summary>Adds the double transform and that of the mean, and returns the latter.</summary>
    private Expr AddTransforms(Expr transform)
    {
        CiteFromEmpty();
        Fraction value = _paper.Space.Of(transform);
        Expr shown = _paper.Space.Typesetter.Shorter(value.ToExpr(), transform);
        Expr mean = _paper.Space.Substitute(Derivative.Of(value, _paper.Space[_z]), _paper.Space[_z], 1).ToExpr();
        _paper.Step("So the double transform is", null, shown);
        _paper.Step("Its derivative at z = 1 is the transform of the mean,", null, mean);
        _paper.AddAsWritten(_hasRoot ? "transform" : "implicit_transform", shown);
        _paper.AddAsWritten(_hasRoot ? "mean_transform" : "implicit_mean_transform", mean);
        if (!_hasRoot)
        {
            _equation.NoteImplicit(_root);
        }

        return mean;
    }

    private bool HasSteadyState()
    {
        if (!_equation.IsStable)
        {
            _paper.Note("At a load of 1 or more there is no steady state, so the stationary rows are left out.");
        }

        return _equation.IsStable;
    }

    private void AddGeneratingFunction(Expr generating)
    {
        _paper.Add("generating_function", generating);
        if (_counts.Length > 0)
        {
            AddProbabilities(new Expansion(_paper.Space, _z, Expr.Zero).Expand(generating));
        }
    }

    private void AddProbabilities(Series<Fraction> series)
    {
        Dictionary<int, Expr> shown = [];
        foreach (int count in _paper.Orders(0, _counts.DefaultIfEmpty(-1).Max()))
        {
            Fraction probability = series[count];
            if (_counts.Contains(count))
            {
                shown[count] = _paper.Shorten(probability);
            }
        }

        Array.ForEach(_counts, count => _paper.AddAsWritten("probability", shown[count], count));
    }

    /// <summary>Adds the moments from E exp(sL).</summary>
    private void AddMoments(Expr exponential) => AddMoments(new Expansion(_paper.Space, S, Expr.Zero).Expand(exponential));

    private void AddMoments(Series<Fraction> series) => _paper.AddMoments(
        order => Enumerable.Range(1, order).Aggregate(series[order], (product, factor) => product * factor));

    /// <summary>Adds −1/min ψ, and given the transform of the mean under PS, the M/M/1 asymptote.</summary>
    private void AddRelaxationTime(Expr? meanTransform)
    {
        if (!Law.TailIndices.IsEmpty)
        {
            _paper.AddAsWritten("relaxation_time", Expr.Infinity);
            return;
        }

        Symbol q = _paper.NewSymbol("q");
        Expr? exponent = Law.Transform(q) is { } transform ? q - Rate + Rate * transform : null;
        if (exponent is null || LeastPoint(exponent, q) is not { } point)
        {
            _paper.Note("No closed form was found for the relaxation time with these job sizes.");
            return;
        }

        Expr time = _paper.Shorten(-1 / exponent.Substitute(q, point));
        _paper.Cite(
            Sources.Foreground + ", Corollary 3.5",
            $"The transform's first singularity left of 0 is the least value, over {q}, of",
            null,
            exponent);
        _paper.Step("That lies at", q, _paper.Shorten(point));
        _paper.Step("So the queue forgets its start with the time constant", null, time);
        _paper.AddAsWritten("relaxation_time", time);
        if (meanTransform is not null && _hasRoot)
        {
            AddAsymptote(meanTransform, exponent.Differentiate(q, 2, _paper.Assumptions).Substitute(q, point), point, time);
        }
    }

    // The exponent takes the value s at s + λ − λr. About its least point it is a parabola, so that place moves as a square root.
    private void AddAsymptote(Expr meanTransform, Expr curvature, Expr point, Expr relaxationTime)
    {
        Symbol period = _paper.Define("T", relaxationTime, shorten: false), t = _paper.NewSymbol("t"), x = _paper.NewSymbol("x");
        Expr stretch = Expr.Sqrt(_paper.Shorten(2 / curvature));
        _paper.Step($"With {x} = sqrt(s + 1/{period}), the place where that is s starts as", null, _paper.Shorten(point) + stretch * x);
        Expr near = meanTransform.Substitute(_root, (S + Rate - point - x) / Rate).Substitute(S, -1 / period);
        Expr weight = _paper.Shorten(near.Differentiate(x).Substitute(x, 0)) * stretch;
        _paper.Step(
            $"That place is {S + Rate - Rate * _root}. So the term in {x} of the mean's transform has the coefficient", null, weight);
        Expr inverse = -Expr.Exp(-t / period) / (2 * Expr.Sqrt(Expr.Pi * Expr.Pow(t, 3)));
        _paper.Cite("Watson's lemma, at a branch point", $"At late times a term {x} adds this to the inverse:", null, inverse);
        Expr asymptote = _paper.Shorten(SteadyState(meanTransform)) + weight * inverse;
        _paper.Step("With the residue at s = 0, the mean at a late time is", null, asymptote);
        _paper.AddAsWritten("mean_asymptote", asymptote);
    }

    /// <summary>
    /// Where h = 1 − ψ′ reaches 1 from h(0) = ρ. If h/h′ is a constant, h is an exponential; if it is linear, h is a power. Otherwise null.
    /// </summary>
    private Expr? LeastPoint(Expr exponent, Symbol q)
    {
        Generator variable = _paper.Space[q];
        Fraction height = 1 - Derivative.Of(_paper.Space.Of(exponent), variable);
        Fraction ratio = height / Derivative.Of(height, variable), slope = Derivative.Of(ratio, variable);
        if (slope.DependsOn(variable))
        {
            return null;
        }

        Expr start = _paper.Space.Substitute(ratio, variable, 0).ToExpr(), rate = slope.ToExpr();
        return slope.IsZero ? -start * Expr.Ln(_equation.Load) : start / rate * (Expr.Pow(_equation.Load, -rate) - 1);
    }
}
