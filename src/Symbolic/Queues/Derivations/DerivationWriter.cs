namespace PsSymbolic.Symbolic;

/// <summary>
/// Writes one <see cref="Derivation"/>: it settles the assumptions, then takes steps and results, and shortens each with ρ for the
/// load. While it lives, all symbolic work on the thread shares its budget and its cancellation.
/// </summary>
internal sealed class DerivationWriter : IDisposable
{
    public static readonly Symbol S = new("s");

    // A formula longer than this is not tried in several notations.
    private const int MostTermsCompared = 400;

    private readonly Budget _budget;
    private readonly HashSet<Symbol> _taken = [];
    private readonly List<KeyValuePair<Symbol, Expr>> _definitions = [];
    private readonly Dictionary<Symbol, Symbol[]> _uses = [];
    private readonly List<DerivedFormula> _formulas = [];
    private readonly List<string> _notes = [];
    private readonly List<DerivationStep> _steps = [];
    private Workspace? _space;
    private Assumptions? _assumedForMean;
    private (Symbol Rho, Expr Load, Symbol? Rate)? _load;

    public DerivationWriter(DeriveOptions? options, CancellationToken cancellation)
    {
        Options = options ?? new();
        Assumptions = Options.Assumptions;
        if (Options.Moments is < 0 or > DeriveOptions.MostMoments)
        {
            throw Options.Moments < 0
                ? new InvalidInputException("The number of moments cannot be negative.")
                : new LimitExceededException(
                    $"The order {Options.Moments} is past the limit of {DeriveOptions.MostMoments} for derived moments.");
        }

        _budget = Budget.Begin(cancellation);
    }

    public DeriveOptions Options { get; }

    /// <summary>The caller's assumptions and the defaults added so far.</summary>
    public Assumptions Assumptions { get; private set; }

    /// <summary>The workspace, which knows every assumption, those added later too.</summary>
    public Workspace Space => _space ??= new(Assumptions);

    /// <summary>
    /// Takes in a model's formula: its symbols are positive unless assumed otherwise, and no abbreviation takes their names.
    /// </summary>
    public void Declare(Expr parameter)
    {
        foreach (Symbol symbol in parameter.FreeSymbols().Where(_taken.Add))
        {
            if (Space.Signs.Of(Space.Of(symbol)) is var sign && sign.MayBe(Sign.Positive) && sign.MayBe(Sign.Negative))
            {
                Assume(new(symbol, Relation.Greater, 0));
            }
        }
    }

    /// <summary>Declares a parameter that must be positive, such as "the arrival rate".</summary>
    public Expr Positive(Expr parameter, string name)
    {
        Declare(parameter);
        Require(
            new(parameter, Relation.Greater, 0), $"{char.ToUpperInvariant(name[0])}{name[1..]} must be positive, but it is {parameter}.");
        return parameter;
    }

    /// <summary>Assumes a condition unless it is settled already, and says whether it holds.</summary>
    public bool Suppose(Comparison condition)
    {
        bool? holds = Space.Signs.Of(Space.Of(condition.Left - condition.Right)).Decides(condition.Relation);
        if (holds is null)
        {
            Assume(condition);
        }

        return holds ?? true;
    }

    /// <summary>Assumes a condition, and refuses a model that breaks it.</summary>
    public void Require(Comparison condition, string refusal)
    {
        if (!Suppose(condition))
        {
            throw new InvalidInputException(refusal);
        }
    }

    /// <summary>Declares a job's size, if one is given, and returns the time that it needs alone.</summary>
    public Expr? ServiceTime(Expr? size) => size is null ? null : Positive(size, "the job's size") / Options.Capacity;

    /// <summary>Declares a size law and the capacity, and returns the law of the service time.</summary>
    public SizeLaw ServiceTimes(SizeLaw sizes)
    {
        foreach (Expr parameter in sizes.Parameters)
        {
            Declare(parameter);
        }

        foreach ((Comparison condition, string meaning) in sizes.Conditions)
        {
            Require(condition, $"In the size law {FormulaReader.Quote(sizes.Name)}, {meaning}.");
        }

        SizeLaw times = sizes.Over(Positive(Options.Capacity, "the capacity"));
        return Moment(times, 1) != Expr.Infinity ? times : throw new InvalidInputException("The job sizes have an infinite mean.");
    }

    /// <summary>A law's moment, with what it needs assumed: that it is finite and, for a general law, positive.</summary>
    public Expr Moment(SizeLaw law, int order)
    {
        Expr moment = law.TailIndices.All(index => Suppose(new(index, Relation.Greater, order))) ? law.Moment(order) : Expr.Infinity;
        Declare(moment);
        return moment;
    }

    /// <summary>Whether nothing that is assumed so far makes a law's moment infinite.</summary>
    public bool MayBeFinite(SizeLaw law, int order) =>
        law.TailIndices.All(index => Space.Signs.Of(Space.Of(index - order)).Decides(Relation.Greater) != false) &&
            law.Moment(order) != Expr.Infinity;

    /// <summary>Declares the arrival rate and returns the load, which results may then show as ρ.</summary>
    public Expr Load(Expr arrivalRate, Expr meanServiceTime)
    {
        Fraction load = Space.Of(Positive(arrivalRate, "the arrival rate") * meanServiceTime);
        Expr shown = load.ToExpr();
        if (shown is not (Number or Symbol))
        {
            Symbol? rate = arrivalRate.FreeSymbols().FirstOrDefault(symbol => !(load / Space[symbol].Value).DependsOn(Space[symbol]));
            _load = (Record(NewSymbol("rho"), shown), shown, rate);
            Space.Signs.Assume(new(_load.Value.Rho, Relation.Greater, 0));
        }

        return shown;
    }

    /// <summary>Assumes a load below 1 unless that is ruled out, and says whether it holds.</summary>
    public bool SupposeStable(Expr load)
    {
        bool isStable = Suppose(new(load, Relation.Less, 1));
        if (isStable && _load is { } named && named.Load == load)
        {
            Space.Signs.Assume(new(named.Rho, Relation.Less, 1));
        }

        return isStable;
    }

    public void RequireStable(Expr load)
    {
        if (!SupposeStable(load))
        {
            throw new NotComputableException(
                $"The load {load} is 1 or more, so the queue has no steady state. Lower the arrival rate or raise the capacity.");
        }
    }

    /// <summary>A symbol that results are functions of, such as s. The model must not use its name.</summary>
    public Symbol Reserve(Symbol variable) => _taken.Add(variable)
        ? variable
        : throw new InvalidInputException(
            $"The symbol {variable} is a variable of the results here. Give the model's parameter another name.");

    /// <summary>A symbol with this name or, if the model has taken it, a similar one.</summary>
    public Symbol NewSymbol(string name)
    {
        while (!_taken.Add(new Symbol(name)))
        {
            name += "_";
        }

        return new Symbol(name);
    }

    /// <summary>Names a formula. Every result that uses the name lists it under "where".</summary>
    public Symbol Define(string name, Expr value, bool shorten = true) => Record(NewSymbol(name), shorten ? Shorten(value) : value);

    public Symbol Define(string name, Fraction value) => Record(NewSymbol(name), Shorten(value));

    /// <summary>A formula that is one product of symbols stands for itself. Any other gets a name.</summary>
    public Expr Abbreviate(string name, Expr value)
    {
        Expr shown = Shorten(value);
        Fraction plain = Space.Of(shown);
        return plain.Body.Count == 1 && plain.Generators.All(generator => generator.Kind == GeneratorKind.Symbol)
            ? shown
            : Define(name, shown, shorten: false);
    }

    /// <summary>Adds a result, simplified.</summary>
    public void Add(string quantity, Expr formula, int? order = null) => AddAsWritten(quantity, Shorten(formula), order);

    public void Add(string quantity, Fraction formula, int? order = null) => AddAsWritten(quantity, Shorten(formula), order);

    /// <summary>Adds a result, whose domain is what has been assumed so far.</summary>
    public void AddAsWritten(string quantity, Expr formula, int? order = null) =>
        AddRow(quantity, InDomain(formula, isMean: quantity == "mean" || (quantity, order) is ("moment", 1)), order);

    /// <summary>Says that the mean does not hang on what is assumed from here on.</summary>
    public void SettleMean() => _assumedForMean = Assumptions;

    /// <summary>The orders of a loop that is the bulk of the derivation. Each must be worked out and written before the next.</summary>
    public IEnumerable<int> Orders(int first, int last) => _budget.Orders(first, last);

    /// <summary>Adds the mean, the variance and the moments asked for. A null moment has no closed form.</summary>
    public void AddMoments(Func<int, Expr?> moment) =>
        AddMoments(moment, Shorten, (mean, second) => second == Expr.Infinity ? second : second - Expr.Pow(mean, 2));

    /// <summary>The same from fractions, which are all finite.</summary>
    public void AddMoments(Func<int, Fraction?> moment) => AddMoments(moment, Shorten, (mean, second) => second - (mean * mean));

    /// <summary>Adds a step that the engine has computed.</summary>
    public void Step(string text, Expr? left = null, Expr? right = null) => _steps.Add(new(text, left, right));

    /// <summary>Adds a step that is taken as given, as a rule from one of the <see cref="Sources"/>.</summary>
    public void Cite(string source, string text, Expr? left = null, Expr? right = null) =>
        _steps.Add(new(text, left, right) { Source = source });

    public void Note(string text)
    {
        if (!_notes.Contains(text))
        {
            _notes.Add(text);
        }
    }

    /// <summary>The shortest of a formula as written and its simplified forms.</summary>
    public Expr Shorten(Expr formula) =>
        Infinities.SignOf(formula) != 0 ? formula : Space.Typesetter.Shorter(Shorten(Space.Of(formula)), formula);

    /// <summary>The shortest of three notations: in the arrival rate, in ρ, and in the arrival rate with 1 − ρ.</summary>
    public Expr Shorten(Fraction value)
    {
        if (_load is not var (rho, load, rate) || value.IsNumber)
        {
            return FormulaAlgebra.Rationalized(value);
        }

        List<Fraction> forms = rate is null || !value.DependsOn(Space[rate]) ? [value] : [InLoad(value), value];
        Fraction idle = (1 - Space.Of(load)).Factored();
        if (Array.FindAll(idle.Factors, power => power.Exponent > 0) is [{ Exponent: 1, Factor: var factor }] &&
            Array.Find(value.Factors, power => power.Factor == factor).Exponent is not 0 and int times)
        {
            forms.Add(value * idle.Pow(-times) * (1 - Space[rho].Value).Pow(times));
        }

        return value.Body.Count > MostTermsCompared
            ? forms.MinBy(form => form.Body.Count)!.ToExpr()
            : forms.Select(FormulaAlgebra.Rationalized)
                .MinBy(form => (2 * Space.Typesetter.Cost(form)) + (forms.Count > 1 && form.Contains(rho) ? Ink.Of(load) : 0))!;
    }

    /// <summary>A fraction with the arrival rate written through ρ, where it can be.</summary>
    public Fraction InLoad(Fraction value) => _load is (var rho, var load, { } rate)
        ? Space.Substitute(value, Space[rate], Space.Of(rho * rate / load))
        : value;

    public Derivation Finish()
    {
        // The steps open with the meaning of ρ, if they use it.
        Expr[] shown = [.. _steps.SelectMany(step => new[] { step.Left, step.Right }).OfType<Expr>()];
        IEnumerable<DerivationStep> load = _load is var (rho, value, _) && Array.Exists(shown, formula => formula.Contains(rho))
            ? [new("The load is", rho, value)]
            : [];
        return new([.. _formulas], Assumptions, [.. _notes], [.. load, .. _steps]);
    }

    public void Dispose() => _budget.Dispose();

    private void Assume(Comparison condition)
    {
        Space.Signs.Assume(condition);
        Assumptions = Assumptions.With(condition);
    }

    /// <summary>A parameter that is positive by default may also be 0, where a formula has its limit.</summary>
    private Expr InDomain(Expr formula, bool isMean = false) => formula.Unrestricted().Assuming(
        ((isMean ? _assumedForMean : null) ?? Assumptions).Conditions.Select((condition, i) =>
            i >= Options.Assumptions.Conditions.Length && condition is (_, Relation.Greater, Number { Value.IsZero: true })
                ? condition with { Relation = Relation.GreaterOrEqual }
                : condition));

    private void AddRow(string quantity, Expr formula, int? order) => _formulas.Add(new(quantity, order, formula, [.. Where(formula)]));

    private Symbol Record(Symbol name, Expr value)
    {
        _definitions.Add(new(name, value.Unrestricted()));
        _uses[name] = [.. value.FreeSymbols()];
        return name;
    }

    private List<KeyValuePair<Symbol, Expr>> Where(Expr formula)
    {
        HashSet<Symbol> used = [.. formula.FreeSymbols()];
        for (int i = _definitions.Count - 1; i >= 0; i--)
        {
            used.UnionWith(used.Contains(_definitions[i].Key) ? _uses[_definitions[i].Key] : []);
        }

        return _definitions.FindAll(definition => used.Contains(definition.Key));
    }

    private void AddMoments<T>(Func<int, T?> moment, Func<T, Expr> shorten, Func<T, T, T> variance)
        where T : class
    {
        List<(T? Value, Expr? Shown)> moments = [];
        Expr? spread = null;
        foreach (int order in Orders(1, Math.Max(Options.Moments, 2)))
        {
            moments.Add(moment(order) is { } value ? (value, InDomain(shorten(value), isMean: order == 1)) : default);
            spread = order == 2 && moments[1].Value is { } second ? InDomain(shorten(variance(moments[0].Value!, second))) : spread;
        }

        AddOrNote("mean", moments[0].Shown, null);
        AddOrNote("variance", spread, null);
        for (int order = 1; order <= Options.Moments; order++)
        {
            AddOrNote("moment", moments[order - 1].Shown, order);
        }
    }

    private void AddOrNote(string quantity, Expr? formula, int? order)
    {
        if (formula is null)
        {
            Note($"No closed form was found for the {(order is null ? quantity : "higher moments")} with these job sizes.");
        }
        else
        {
            AddRow(quantity, formula, order);
        }
    }
}
