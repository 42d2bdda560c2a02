namespace PsSymbolic.Symbolic;

/// <summary>
/// The generators, factors and assumptions of one calculation. Formulas become <see cref="Fraction"/>s here, where zero is recognised
/// without search. It is not safe across threads.
/// </summary>
internal sealed partial class Workspace
{
    /// <summary>A polynomial with no more terms than this is worth factoring for its own sake.</summary>
    public const int ShortPolynomial = 12;

    private const int MostGenerators = 400;

    // New symbols pass from one workspace to another inside formulas, so their names are unique in the process.
    private static long _symbolsMade;

    private readonly List<Generator> _generators = [];
    private readonly Dictionary<Expr, Generator> _named = [];
    private readonly Dictionary<Polynomial, Factor> _factors = [];
    private readonly List<Factor> _compoundFactors = [];
    private readonly List<Generator> _related = [];
    private Typesetter? _typesetter;
    private ZeroTest? _zeros;

    public Workspace(Assumptions? assumptions = null)
    {
        Assumptions = assumptions ?? Assumptions.None;
        Signs = new SignProver(this);
    }

    public Assumptions Assumptions { get; }

    public SignProver Signs { get; }

    public Typesetter Typesetter => _typesetter ??= new(this);

    public ZeroTest Zeros => _zeros ??= new(this);

    public bool HasRelations => _related.Count > 0;

    public bool HasRetired { get; private set; }

    /// <summary>The factors met so far that are not bare generators.</summary>
    public IReadOnlyList<Factor> KnownFactors => _compoundFactors;

    public Generator this[int index] => _generators[index];

    public Generator this[Symbol symbol] => Named(symbol, GeneratorKind.Symbol, Fraction.Zero);

    /// <summary>A symbol that no formula has used. A message shows it as what it stands for, which is most often a root r.</summary>
    public Generator NewSymbol(string meaning = "r") => this[Symbol.Unchecked($"#{Interlocked.Increment(ref _symbolsMade):D18}#{meaning}")];

    /// <summary>A generator for a formula that is to be carried along as it is written.</summary>
    public Generator Opaque(Expr formula) => Named(formula, GeneratorKind.Opaque, Fraction.Zero);

    public Fraction Of(Polynomial polynomial) => Fraction.Normalize(this, Rational.One, polynomial, []);

    public Fraction Of(Monomial monomial) => Of(Polynomial.Term(monomial, 1));

    public Fraction Of(Factor factor) => new(this, Rational.One, Polynomial.One, [new(factor, 1)]);

    public FactorPower[] FactorsOf(Monomial monomial) =>
        monomial.IsOne ? [] : Array.ConvertAll(monomial.Variables(), v => _generators[v].Value.Factors[0] with { Exponent = monomial[v] });

    /// <summary>Splits a primitive polynomial, trying the factors already met before searching for new ones.</summary>
    public FactorPower[] Factorize(Polynomial polynomial)
    {
        if (_factors.TryGetValue(polynomial, out Factor? whole))
        {
            return [new(whole, 1)];
        }

        List<FactorPower> found = [];
        Budget.Charge(_compoundFactors.Count);
        for (int i = 0; i < _compoundFactors.Count && !polynomial.IsConstant; i++)
        {
            if (_compoundFactors[i].IsIrreducible && _compoundFactors[i].DivideOut(ref polynomial, int.MaxValue) is > 0 and int times)
            {
                found.Add(new(_compoundFactors[i], times));
            }
        }

        foreach ((Polynomial factor, int multiplicity) in Factoring.Factor(polynomial))
        {
            found.Add(new(Intern(factor), multiplicity));
        }

        found.Sort((a, b) => a.Factor.Id - b.Factor.Id);
        return [.. found];
    }

    /// <summary>A polynomial with the relations of its generators applied, or null if none applies.</summary>
    public Fraction? Reduce(Polynomial polynomial)
    {
        for (int i = _related.Count - 1; i >= 0; i--)
        {
            Generator generator = _related[i];
            int degree = generator.IsRetired ? 1 : generator.Degree;
            if (polynomial.Degree(generator.Index) >= degree)
            {
                return Fraction.SumOfProducts(polynomial.Collect([generator.Index]).ConvertAll(part =>
                {
                    (int whole, int rest) = Math.DivRem(part.Powers[generator.Index], degree);
                    return (Of(part.Coefficient.MultiplyTerms(Monomial.Of(generator.Index, rest), 1)), generator.Reduction.Pow(whole));
                }));
            }
        }

        return null;
    }

    /// <summary>A fraction with new values for its generators; null leaves one as it is.</summary>
    public Fraction Evaluate(Fraction fraction, Func<Generator, Fraction?> valueOf)
    {
        Dictionary<int, Fraction> values = [];
        foreach (Generator generator in fraction.Generators)
        {
            if (valueOf(generator) is { } value)
            {
                values[generator.Index] = value;
            }
        }

        int[] changed = [.. values.Keys];
        Fraction At(Polynomial polynomial) => Fraction.SumOfProducts(polynomial.Collect(changed).ConvertAll(part =>
            (Of(part.Coefficient), part.Powers.Variables().Aggregate(Fraction.One, (p, v) => p * values[v].Pow(part.Powers[v])))));

        Fraction result = changed.Length == 0 ? fraction : At(fraction.Body) * fraction.Scale;
        foreach ((Factor factor, int exponent) in changed.Length == 0 ? [] : fraction.Factors)
        {
            result *= (factor.Polynomial.Degrees.Only(changed).IsOne ? Of(factor) : At(factor.Polynomial)).Pow(exponent);
        }

        return result;
    }

    /// <summary>A fraction with a value for one generator, inside functions too.</summary>
    public Fraction Substitute(Fraction fraction, Generator replaced, Fraction value) => Evaluate(fraction, generator =>
    {
        Fraction Inner() => Substitute(generator.Argument, replaced, value);
        return generator == replaced ? value : Monomial.Min(generator.Symbols, replaced.Symbols).IsOne ? null : generator.Kind switch
        {
            GeneratorKind.Exp => Exp(Inner()),
            GeneratorKind.Log => Log(Inner()),
            GeneratorKind.Root => Root(Inner(), generator.Degree),
            GeneratorKind.Sin => SinCos(Inner()).Sin,
            GeneratorKind.Cos => SinCos(Inner()).Cos,
            GeneratorKind.Opaque when generator.Formula is FunctionCall(var kind, [_]) =>
                Apply(kind, Substitute(Of(generator.Formula.Operands[0]), replaced, value)),
            GeneratorKind.Opaque when replaced.Formula is Symbol symbol => Carried(generator.Formula!.Substitute(symbol, value.ToExpr())),
            _ => null,
        };
    });

    // A sum that was carried as written stays so, tidied part by part where nothing is assumed of a bound symbol.
    private Fraction Carried(Expr formula) => formula switch
    {
        RootSum(var root, var polynomial, var term) when new Workspace() is var apart => apart.Of(term).IsZero ? Fraction.Zero
            : Of(Expr.SumOverRoots(root, apart.Of(apart.Of(polynomial).Numerator()).ToExpr(), apart.Of(term).ToExpr())),
        Sum => Opaque(formula.Map(part => Of(part).ToExpr())).Value,
        _ => Of(formula),
    };

    private Generator Named(Expr formula, GeneratorKind kind, Fraction argument) =>
        _named.TryGetValue(formula, out Generator? generator) ? generator : _named[formula] = Add(kind, argument, formula);

    private Generator Add(GeneratorKind kind, Fraction argument, Expr? formula = null)
    {
        Monomial symbols = kind == GeneratorKind.Symbol ? Monomial.Of(_generators.Count) : default;
        foreach (Symbol symbol in kind == GeneratorKind.Opaque ? formula!.FreeSymbols() : [])
        {
            symbols = Monomial.Max(symbols, this[symbol].Symbols);
        }

        foreach (Generator inner in argument.Generators)
        {
            symbols = Monomial.Max(symbols, inner.Symbols);
        }

        if (_generators.Count == MostGenerators)
        {
            throw new LimitExceededException($"The formula is past the limit of {MostGenerators} distinct symbols and function values.");
        }

        Fraction value = Of(Intern(Polynomial.Variable(_generators.Count)));
        _generators.Add(new Generator(_generators.Count, kind, argument, formula, value) { Symbols = symbols });
        return _generators[^1];
    }

    private Factor Intern(Polynomial polynomial)
    {
        if (!_factors.TryGetValue(polynomial, out Factor? factor))
        {
            _factors[polynomial] = factor = new Factor(_factors.Count, polynomial);
            if (factor.Variable < 0)
            {
                _compoundFactors.Add(factor);
            }
        }

        return factor;
    }

    private void Relate(Generator generator, int degree, Fraction reduction)
    {
        generator.Relate(degree, reduction);
        _related.Add(generator);
    }

    private void Retire(Generator generator, Fraction replacement)
    {
        generator.Retire(replacement);
        _related.Remove(generator);
        _related.Add(generator);
        HasRetired = true;
    }
}
