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
        Expr? solution = equation.Solve();
        (root, hasRoot) = (solution is null ? paper.NewSymbol("r") : paper.Define("r", solution, shorten: false), solution is not null);
        equation.WriteSteps(root, solution);
    }

    private SizeLaw Law => equation.Law;

    private Expr Rate => equation.ArrivalRate;

    private Symbol S => equation.S;

    public Derivation Sharing()
    {
        Expr period = InModel(Forms.SharingPeriod(), 0), transform = InModel(Forms.Sharing(), 0);
        paper.Step(
            "On a clock that runs at each job's rate of service, the jobs form a branching process. By Yashkov's theorem its transform " +
            "has a dominant pole, whose residue depends on z through", null, InModel(Forms.SharingNumerator, 0));
        paper.Step("Its logarithmic derivative in z gives the transform over one busy period,", paper.NewSymbol("P"), period);
        AddTransforms(transform);
        if (!HasSteadyState())
        {
            return paper.Finish();
        }

        // Only the first-order term of the root survives the limit.
        Expr meanPeriod = equation.Series().BusyMoment(1, equation.SizeMoment).ToExpr();
        Expr generating = (S * transform.Substitute(root, 1 - meanPeriod * S)).Limit(S, 0, equation.OnAxis);
        paper.Step(
            $"As s falls to 0, {root} is 1 less s times the mean busy period, and s times the transform tends to", null,
            paper.Shorten(generating));
        AddGeneratingFunction(generating);
        AddMoments(generating.Substitute(z, Expr.Exp(S)));
        AddRelaxationTime(paper.Space.Of(equation.Load / (1 - equation.Load)));
        return paper.Finish();
    }

    public Derivation FirstCome()
    {
        Expr point = S + Rate - Rate * z;
        Symbol starts = paper.NewSymbol("D"), unknown = paper.NewSymbol("B");
        Expr size = Law.Transform(point) ?? unknown;
        paper.Step(
            $"Let {starts} add up the marks of the starts of service in one busy period. Each but the first is the end of a " +
            "service, and each end but the last is a start:", starts, InModel(Forms.FirstComeStarts(starts), size));
        Expr period = InModel(Forms.FirstComePeriod(), size);
        paper.Step("Integrating over each service gives the transform over one busy period,", paper.NewSymbol("P"), period);
        Expr transform = InModel(Forms.FromEmpty, size).Substitute(Forms.FirstPeriod, period);
        if (size == unknown)
        {
            paper.Step($"Here {unknown} is the transform of the service time at the point", null, point);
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

        Expr limit = InModel(Forms.Stationary, 0).Substitute(Forms.FirstPeriod, InModel(Forms.FirstComePeriod(), unknown))
            .Substitute(root, 1).Substitute(S, 0).Simplify();
        paper.Step(
            $"As s falls to 0, {root} tends to 1, and s times the transform to Pollaczek and Khinchine's formula in {unknown}, the " +
            "transform of the service time:", null, limit);
        if (Law.Transform(Rate - Rate * z) is { } stationary)
        {
            AddGeneratingFunction(limit.Substitute(unknown, stationary));
        }

        // The jobs that one leaves behind are those that came during its stay, so factorial moments are those of the stay times powers of
        // λ.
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
            paper.Step("With exponential sizes jobs leave at the same rate whichever is served, so FB has the queue length of PS.");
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

        // No job leaves before the age `size`, so z ∂Q/∂z = −(∂Q/∂y)/σ, and the integral in Yashkov and Yashkova's theorem is ln σ.
        Symbol marked = paper.NewSymbol("Q");
        Expr Right(Expr s, Expr mark) => mark * Expr.Exp(-size * (s + Rate - Rate * marked));
        paper.Step(
            "All jobs of a busy period leave together. The transform of its length and their number is the least root of", marked,
            Right(S, z));
        Expr transform = (S + Rate - Rate * marked) / ((S + Rate - Rate * z) * (S + Rate - Rate * root));
        paper.Step(
            "The integral over ages in the theorem of Yashkov and Yashkova is then a logarithm, and the transform from empty is", null,
            transform);
        paper.AddAsWritten("implicit_transform", transform);
        equation.NoteImplicit(root);
        paper.Note($"{marked} stands for the root of least modulus of {marked} = {Right(S, z)}.");
        if (!HasSteadyState())
        {
            return paper.Finish();
        }

        Expr generating = (1 - equation.Load) * (1 - marked) / (1 - z);
        paper.Step("As s falls to 0, s times the transform tends to", null, generating);
        Series<Fraction> Expand(Expr mark, int start, int order)
        {
            Series<Fraction> solution = Equations.SolveBySeries(paper.Space, marked - Right(0, mark), marked, start, S, order + 1);
            return new Expansion(paper.Space, S, Expr.Zero) { Bindings = { [marked] = solution } }.Expand(generating.Substitute(z, mark));
        }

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

    private void AddTransforms(Expr transform)
    {
        Fraction value = paper.Space.Of(transform);
        Expr shown = paper.Space.Typesetter.Shorter(value.ToExpr(), transform);
        Expr mean = paper.Space.Substitute(Derivative.Of(value, paper.Space[z]), paper.Space[z], 1).ToExpr();
        paper.Step("From empty, idle and busy periods alternate, so the double transform is", null, shown);
        paper.Step("Its derivative at z = 1 is the transform of the mean,", null, mean);
        paper.AddAsWritten(hasRoot ? "transform" : "implicit_transform", shown);
        paper.AddAsWritten(hasRoot ? "mean_transform" : "implicit_mean_transform", mean);
        if (!hasRoot)
        {
            equation.NoteImplicit(root);
        }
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

    /// <summary>Adds −1/min ψ, and given the stationary mean of PS, the M/M/1 asymptote.</summary>
    private void AddRelaxationTime(Fraction? stationaryMean)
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
        paper.Step($"The transform's first singularity left of 0 is the least value, over {q}, of", null, exponent);
        paper.Step("That lies at", q, paper.Shorten(point));
        paper.Step("So the queue forgets its start with the time constant", null, time);
        paper.AddAsWritten("relaxation_time", time);
        if (stationaryMean is not null && hasRoot)
        {
            Expr curvature = paper.Shorten(exponent.Differentiate(q, 2, paper.Assumptions).Substitute(q, point));
            paper.AddAsWritten(
                "mean_asymptote", Forms.MeanAsymptote(
                    paper.Shorten(stationaryMean), paper.Define("T", time, shorten: false), curvature, paper.NewSymbol("t")));
        }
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
