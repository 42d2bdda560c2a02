using Forms = PsSymbolic.Symbolic.QueueLengthForms;

namespace PsSymbolic.Symbolic;

/// <summary>The queue length's double transform under one discipline, and the stationary law that is its limit.</summary>
internal sealed class QueueLengthDerivation
{
    private readonly DerivationWriter paper;
    private readonly BusyPeriodEquation equation;
    private readonly int[] counts;
    private readonly Symbol z, root;
    private readonly bool hasRoot;

    public QueueLengthDerivation(DerivationWriter paper, SizeLaw sizes, Expr arrivalRate, IEnumerable<int>? counts)
    {
        (this.paper, equation, this.counts) = (paper, new BusyPeriodEquation(paper, sizes, arrivalRate), [.. counts ?? []]);
        foreach (int count in this.counts.Where(count => count is < 0 or > DeriveOptions.MostMoments))
        {
            throw count < 0
                ? new InvalidInputException("A count of jobs must be 0 or more.")
                : new LimitExceededException(
                    $"The count {count} is past the limit of {DeriveOptions.MostMoments} for derived probabilities.");
        }

        z = paper.Reserve(new Symbol("z"));
        (root, hasRoot) = equation.NameRoot();
    }

    private SizeLaw Law => equation.Law;

    private Expr Rate => equation.ArrivalRate;

    private Symbol S => equation.S;

    public Derivation Sharing()
    {
        Expr period = InModel(Forms.SharingPeriod(), 0), transform = InModel(Forms.Sharing(), 0);
        paper.Cite(
            Sources.SharingLength + ", Theorem 2.1",
            "On a clock that runs at each job's rate of service, the jobs form a branching process. Its transform " +
            "has a dominant pole, whose residue depends on z through", null, InModel(Forms.SharingNumerator, 0));
        paper.Step("Its logarithmic derivative in z gives the transform over one busy period,", paper.NewSymbol("P"), period);
        Expr mean = AddTransforms(transform);
        if (!HasSteadyState())
        {
            return paper.Finish();
        }

        Expr generating = StepToSteadyState(transform, "");
        AddGeneratingFunction(generating);
        AddMoments(generating.Substitute(z, Expr.Exp(S)));
        AddRelaxationTime(mean);
        return paper.Finish();
    }

    public Derivation FirstCome()
    {
        Expr point = S + Rate - Rate * z;
        Symbol starts = paper.NewSymbol("D"), unknown = paper.NewSymbol("B");
        Expr size = Law.Transform(point) ?? unknown;
        paper.Cite(
            $"a count that proves Theorem 3.2 of {Sources.Foreground}",
            $"Let {starts} add up the marks of the starts of service in one busy period. Each but the first is the end of a " +
            "service, and each end but the last is a start:", starts, InModel(Forms.FirstComeStarts(starts), size));
        Expr period = InModel(Forms.FirstComePeriod(), size);
        paper.Step(
            $"Solve for {starts}, and weigh each start by its service, for the transform over one busy period:",
            paper.NewSymbol("P"),
            period);
        Expr transform = InModel(Forms.FromEmpty, size).Substitute(Forms.FirstPeriod, period);
        if (size == unknown)
        {
            paper.Step($"Here {unknown} is the transform of the service time at the point", null, point);
            CiteFromEmpty();
            paper.Note("The transforms and probabilities need the transform of the service time, which has no closed form here.");
        }
        else
        {
            AddTransforms(transform);
        }

        if (!HasSteadyState())
        {
            return paper.Finish();
        }

        Expr limit = StepToSteadyState(
            InModel(Forms.FromEmpty, 0).Substitute(Forms.FirstPeriod, InModel(Forms.FirstComePeriod(), unknown)),
            $"Pollaczek and Khinchine's formula in {unknown}, the transform of the service time at {Rate - Rate * z}:");
        if (Law.Transform(Rate - Rate * z) is { } stationary)
        {
            AddGeneratingFunction(limit.Substitute(unknown, stationary));
        }

        paper.Cite("the distributional form of Little's law", "The jobs that one leaves behind are those that came during its stay.");
        paper.Step("So each factorial moment is a moment of the sojourn time, from its series, times a power of the arrival rate.");
        WaitingSeries<Fraction> series = equation.Series();
        equation.AddMoments(1, order => Fraction.Sum(Enumerable.Range(1, order).Select(
            j => series.FirstComeMoment(j, equation.SizeMoment) * paper.Space.Of(Rate).Pow(j) * Partitions(order, j))));
        AddRelaxationTime(null);
        return paper.Finish();
    }

    public Derivation LeastAttained()
    {
        if (equation.IsMemoryless)
        {
            paper.Cite(
                "the lack of memory of the exponential law",
                "With exponential sizes jobs leave at the same rate whichever is served, so FB has the queue length of PS.");
            return Sharing();
        }

        if (Law.Atoms is not [var (size, weight)] || !weight.IsEquivalentTo(1))
        {
            paper.Note(
                "Under FB the queue length has closed forms only for exponential and deterministic sizes. For others, compute " +
                "it as a number.");
            if (HasSteadyState())
            {
                AddRelaxationTime(null);
            }

            return paper.Finish();
        }

        Symbol marked = paper.NewSymbol("Q"), age = paper.NewSymbol("y");
        Expr Right(Expr s, Expr mark, Expr? cut = null) => mark * Expr.Exp(-(cut ?? size) * (s + Rate - Rate * marked));
        Expr period = PeriodOverAges(marked, age, Right(S, z, age));
        CiteFromEmpty();
        Expr transform = paper.Space.Of(InModel(Forms.FromEmpty, 0).Substitute(Forms.FirstPeriod, period)).ToExpr();
        paper.Step("So the double transform is", null, transform);
        paper.AddAsWritten("implicit_transform", transform);
        equation.NoteImplicit(root);
        paper.Note($"{marked} stands for the root of least modulus of {marked} = {Right(S, z)}.");
        if (!HasSteadyState())
        {
            return paper.Finish();
        }

        Expr generating = StepToSteadyState(transform, $"this, where {marked} is now the root at {S} = 0:");
        Series<Fraction> Expand(Expr mark, int start, int order)
        {
            Series<Fraction> solution = Equations.SolveBySeries(paper.Space, marked - Right(0, mark), marked, start, S, order + 1);
            return new Expansion(paper.Space, S, Expr.Zero) { Bindings = { [marked] = solution } }.Expand(generating.Substitute(z, mark));
        }

        paper.Step($"Newton's method on its equation gives the series of {marked}, and so the probabilities and the moments.");
        AddProbabilities(Expand(S, 0, counts.DefaultIfEmpty().Max()));
        AddMoments(Expand(Expr.Exp(S), 1, Math.Max(paper.Options.Moments, 2)));
        AddRelaxationTime(null);
        return paper.Finish();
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
        [Forms.MarkGap] = 1 - z,
        [Forms.BusyGap] = 1 - root,
        [Forms.SizeGap] = 1 - Forms.SizeGap,
        [Forms.Idle] = 1 - equation.Load,
    }).Simplify().Substitute(Forms.SizeGap, size);

    /// <summary>P₁ under FB for one size, in the root <paramref name="marked"/> at that size.</summary>
    private Expr PeriodOverAges(Symbol marked, Symbol age, Expr right)
    {
        Symbol period = paper.NewSymbol("P");
        paper.Cite(
            Sources.Foreground + ", Theorem 2.1",
            $"Over one busy period the transform {period} is (exp({Rate}*I) - 1)/({Rate}), where I is the integral of z d{marked}/dz " +
            $"over the ages {age}. Past the jobs' size {marked} is free of z. Before it, {marked} is the least root of",
            marked,
            right);

        // Implicit differentiation gives both derivatives of Q, and their quotient changes the variable from the age to Q.
        Expr zero = marked - right, integrand = (z * zero.Differentiate(z) / zero.Differentiate(age)).Simplify();
        paper.Step($"Differentiate that in z and in {age}. With {marked} as the variable, the integrand is", null, integrand);
        Expr start = zero.Substitute(age, 0).Solve(marked)[0];
        Assumptions inside = equation.OnAxis.WithLess(0, marked).WithLess(marked, z).WithLess(z, 1);
        Expr integral = integrand.Integrate(marked, start, marked, inside).Unrestricted();
        Expr result = ((Expr.Exp(Rate * integral) - 1) / Rate).Simplify(inside).Unrestricted();
        paper.Step($"Integrate from {marked} = {start}, at the age 0, to the root at the jobs' size:", period, result);
        return result;
    }

    private void CiteFromEmpty() => paper.Cite(
        Sources.Foreground + ", Theorem 3.1",
        "From empty, idle and busy periods alternate under any discipline. With P for the transform over one busy period, the whole is",
        null,
        InModel(Forms.FromEmpty, 0).Substitute(Forms.FirstPeriod, new Symbol("P")));

    /// <summary>The limit of s times a transform. Only the first-order term of the root survives it.</summary>
    private Expr SteadyState(Expr transform)
    {
        Expr meanPeriod = equation.Series().BusyMoment(1, equation.SizeMoment).ToExpr();
        return (S * transform.Substitute(root, 1 - meanPeriod * S)).Limit(S, 0, equation.OnAxis);
    }

    private Expr StepToSteadyState(Expr transform, string what)
    {
        Expr limit = SteadyState(transform);
        paper.Step(
            $"As s falls to 0, {root} is 1 less s times the mean busy period, and s times the transform tends to {what}".TrimEnd(),
            null,
            paper.Shorten(limit));
        return limit;
    }

    /// <summary>Adds the double transform and that of the mean, and returns the latter.</summary>
    private Expr AddTransforms(Expr transform)
    {
        CiteFromEmpty();
        Fraction value = paper.Space.Of(transform);
        Expr shown = paper.Space.Typesetter.Shorter(value.ToExpr(), transform);
        Expr mean = paper.Space.Substitute(Derivative.Of(value, paper.Space[z]), paper.Space[z], 1).ToExpr();
        paper.Step("So the double transform is", null, shown);
        paper.Step("Its derivative at z = 1 is the transform of the mean,", null, mean);
        paper.AddAsWritten(hasRoot ? "transform" : "implicit_transform", shown);
        paper.AddAsWritten(hasRoot ? "mean_transform" : "implicit_mean_transform", mean);
        if (!hasRoot)
        {
            equation.NoteImplicit(root);
        }

        return mean;
    }

    private bool HasSteadyState()
    {
        if (!equation.IsStable)
        {
            paper.Note("At a load of 1 or more there is no steady state, so the stationary rows are left out.");
        }

        return equation.IsStable;
    }

    private void AddGeneratingFunction(Expr generating)
    {
        paper.Add("generating_function", generating);
        if (counts.Length > 0)
        {
            AddProbabilities(new Expansion(paper.Space, z, Expr.Zero).Expand(generating));
        }
    }

    private void AddProbabilities(Series<Fraction> series)
    {
        Dictionary<int, Expr> shown = [];
        foreach (int count in paper.Orders(0, counts.DefaultIfEmpty(-1).Max()))
        {
            Fraction probability = series[count];
            if (counts.Contains(count))
            {
                shown[count] = paper.Shorten(probability);
            }
        }

        Array.ForEach(counts, count => paper.AddAsWritten("probability", shown[count], count));
    }

    /// <summary>Adds the moments from E exp(sL).</summary>
    private void AddMoments(Expr exponential) => AddMoments(new Expansion(paper.Space, S, Expr.Zero).Expand(exponential));

    private void AddMoments(Series<Fraction> series) => paper.AddMoments(
        order => Enumerable.Range(1, order).Aggregate(series[order], (product, factor) => product * factor));

    /// <summary>Adds −1/min ψ, and given the transform of the mean under PS, the M/M/1 asymptote.</summary>
    private void AddRelaxationTime(Expr? meanTransform)
    {
        if (!Law.TailIndices.IsEmpty)
        {
            paper.AddAsWritten("relaxation_time", Expr.Infinity);
            return;
        }

        Symbol q = paper.NewSymbol("q");
        Expr? exponent = Law.Transform(q) is { } transform ? q - Rate + Rate * transform : null;
        if (exponent is null || LeastPoint(exponent, q) is not { } point)
        {
            paper.Note("No closed form was found for the relaxation time with these job sizes.");
            return;
        }

        Expr time = paper.Shorten(-1 / exponent.Substitute(q, point));
        paper.Cite(
            Sources.Foreground + ", Corollary 3.5",
            $"The transform's first singularity left of 0 is the least value, over {q}, of",
            null,
            exponent);
        paper.Step("That lies at", q, paper.Shorten(point));
        paper.Step("So the queue forgets its start with the time constant", null, time);
        paper.AddAsWritten("relaxation_time", time);
        if (meanTransform is not null && hasRoot)
        {
            AddAsymptote(meanTransform, exponent.Differentiate(q, 2, paper.Assumptions).Substitute(q, point), point, time);
        }
    }

    // The exponent takes the value s at s + λ − λr. About its least point it is a parabola, so that place moves as a square root.
    private void AddAsymptote(Expr meanTransform, Expr curvature, Expr point, Expr relaxationTime)
    {
        Symbol period = paper.Define("T", relaxationTime, shorten: false), t = paper.NewSymbol("t"), x = paper.NewSymbol("x");
        Expr stretch = Expr.Sqrt(paper.Shorten(2 / curvature));
        paper.Step($"With {x} = sqrt(s + 1/{period}), the place where that is s starts as", null, paper.Shorten(point) + stretch * x);
        Expr near = meanTransform.Substitute(root, (S + Rate - point - x) / Rate).Substitute(S, -1 / period);
        Expr weight = paper.Shorten(near.Differentiate(x).Substitute(x, 0)) * stretch;
        paper.Step($"That place is {S + Rate - Rate * root}. So the term in {x} of the mean's transform has the coefficient", null, weight);
        Expr inverse = -Expr.Exp(-t / period) / (2 * Expr.Sqrt(Expr.Pi * Expr.Pow(t, 3)));
        paper.Cite("Watson's lemma, at a branch point", $"At late times a term {x} adds this to the inverse:", null, inverse);
        Expr asymptote = paper.Shorten(SteadyState(meanTransform)) + weight * inverse;
        paper.Step("With the residue at s = 0, the mean at a late time is", null, asymptote);
        paper.AddAsWritten("mean_asymptote", asymptote);
    }

    /// <summary>
    /// Where h = 1 − ψ′ reaches 1 from h(0) = ρ. If h/h′ is a constant, h is an exponential; if it is linear, h is a power. Otherwise null.
    /// </summary>
    private Expr? LeastPoint(Expr exponent, Symbol q)
    {
        Generator variable = paper.Space[q];
        Fraction height = 1 - Derivative.Of(paper.Space.Of(exponent), variable);
        Fraction ratio = height / Derivative.Of(height, variable), slope = Derivative.Of(ratio, variable);
        if (slope.DependsOn(variable))
        {
            return null;
        }

        Expr start = paper.Space.Substitute(ratio, variable, 0).ToExpr(), rate = slope.ToExpr();
        return slope.IsZero ? -start * Expr.Ln(equation.Load) : start / rate * (Expr.Pow(equation.Load, -rate) - 1);
    }
}
