namespace PsSymbolic.Symbolic;

/// <summary>
/// The series of a formula about a point, in a small h &gt; 0: x = a ± hᵐ, or x = ±1/hᵐ at infinity. The ramification m grows until
/// every root has whole orders, and ln h stands in the coefficients as the symbol <see cref="LogOfStep"/>.
/// </summary>
internal sealed partial class Expansion
{
    private const int MostRamification = 1000;

    // A coefficient is asked for through the whole chain of a product's factors, so a long product is taken by halves.
    private const int MostFactorsChained = 32;

    private readonly Workspace _space;
    private readonly Generator _variable;
    private readonly Fraction? _point;
    private readonly int _side;
    private readonly Dictionary<Expr, Series<Fraction>?> _expanded = [];
    private Generator? _logOfStep;
    private Expr _whole = Expr.Zero;

    /// <summary>An expansion about a point, which may be ±inf, from above (side 1) or below (−1).</summary>
    public Expansion(Workspace space, Symbol variable, Expr point, int side = 1)
    {
        if (point.Contains(variable) || space.Assumptions.ValueOf(variable) is not null)
        {
            throw new InvalidInputException($"The variable {variable} can be neither a part of the point nor fixed by an assumption.");
        }

        (_space, _variable) = (space, space[variable]);
        (_point, _side) = Infinities.SignOf(point) is not 0 and int sign ? (null, sign) : (space.Of(point), side);
    }

    public int Ramification { get; private set; } = 1;

    /// <summary>Whether the other side of the point, or a complex approach, would give another series.</summary>
    public bool UsedSide { get; private set; }

    /// <summary>Whether the series does not hold all round the point, as on a cut, at its end, or under abs.</summary>
    public bool IsOnlyAlongLine { get; private set; }

    /// <summary>Whether sines and cosines of unbounded angles may stand in the coefficients, as bounded values.</summary>
    public bool AllowsOscillation { get; init; }

    /// <summary>Other symbols that stand for series.</summary>
    public Dictionary<Symbol, Series<Fraction>> Bindings { get; } = [];

    /// <summary>The first coefficients of the divisors, which were taken to be nonzero whatever their symbols.</summary>
    public List<Fraction> Leads { get; } = [];

    public bool UsedLogarithm => _logOfStep is not null;

    public Generator LogOfStep
    {
        get
        {
            if (_logOfStep is null)
            {
                _logOfStep = _space.NewSymbol(Ramification == 1 ? $"ln({Step})" : $"ln(({Step})^(1/{Ramification}))");
                _space.Signs.Assume(new(_logOfStep.Formula!, Relation.Less, Expr.Zero));
            }

            return _logOfStep;
        }
    }

    /// <summary>hᵐ as a formula in the variable.</summary>
    public Expr Step => _point is null ? _side / _variable.Formula! : (_side * (_variable.Value - _point)).ToExpr();

    /// <summary>The series, or null if the formula grows or shrinks faster than any power, or as a symbolic one.</summary>
    public Series<Fraction>? TryExpand(Expr formula)
    {
        _whole = formula;
        while (true)
        {
            try
            {
                return Of(formula);
            }
            catch (ObstacleException obstacle) when (obstacle.Ramification > 1)
            {
                Ramification = (long)Ramification * obstacle.Ramification <= MostRamification
                    ? Ramification * obstacle.Ramification
                    : throw new LimitExceededException($"The series has roots past the limit of degree {MostRamification}.");
                _expanded.Clear();
                _logOfStep = null;
            }
            catch (ObstacleException)
            {
                return null;
            }
        }
    }

    public Series<Fraction> Expand(Expr formula) => TryExpand(formula) ?? throw new NotComputableException(
        $"The formula has no series in powers of {Step}: it has an essential singularity there, or a symbolic power.");

    /// <summary>The first order of the series of a part, or null if the part is zero.</summary>
    public int? Valuation(Expr part, Series<Fraction> series) =>
        series.FirstOrder(series.Start + (4 * Ramification)) ??
        (Bindings.Count == 0 && _space.Of(part).Vanishes() ? null : series.Valuation());

    private static Series<Fraction> Constant(Fraction value) => new(FractionField.Instance, 0, value);

    private Series<Fraction> Of(Expr formula) => Varying(formula) ?? Constant(_space.Of(formula));

    // The series of a formula that depends on the variable, or null for one that does not.
    private Series<Fraction>? Varying(Expr formula)
    {
        if (_expanded.TryGetValue(formula, out Series<Fraction>? known))
        {
            return known;
        }

        if (formula is Symbol symbol)
        {
            return _expanded[formula] = symbol == _variable.Formula ? Variable()
                : _space.Assumptions.ValueOf(symbol) is { } value ? Varying(value)
                : Bindings.GetValueOrDefault(symbol);
        }

        Budget.Charge(50);
        bool varies = formula switch
        {
            Conditional or RootSum => formula.FreeSymbols().Any(free => Varying(free) is not null),
            _ => formula.Operands.Any(operand => Varying(operand) is not null),
        };
        return _expanded[formula] = !varies ? null : formula switch
        {
            Sum(var terms) => Of(terms[0]).Plus([.. terms.Skip(1).Select(Of)]),
            Product({ Length: > MostFactorsChained } factors) =>
                Of(Expr.Multiply(factors[..(factors.Length / 2)])) * Of(Expr.Multiply(factors[(factors.Length / 2)..])),
            Product(var factors) => OfProduct(factors),
            Power(var value, var exponent) => OfPower(value, exponent),
            FunctionCall(var kind, [var argument]) => OfFunction(kind, argument),
            FunctionCall(FunctionKind.Min, [var a, var b]) => Of(SignNearby(a - b) < 0 ? a : b),
            FunctionCall(FunctionKind.Max, [var a, var b]) => Of(SignNearby(a - b) < 0 ? b : a),
            Conditional(var test, var then, var otherwise) => Of(test.HoldsAt(SignNearby(test.Left - test.Right)) ? then : otherwise),
            RootSum sum when Varying(sum.Polynomial) is null => OfRootSum(sum),
            _ => throw new NotComputableException($"The engine cannot expand {FormulaReader.Quote(formula.ToString())} in a series."),
        };
    }

    private Series<Fraction> Variable()
    {
        var step = new Series<Fraction>(FractionField.Instance, _point is null ? -Ramification : Ramification, _side);
        return _point is { IsZero: false } ? Constant(_point) + step : step;
    }

    // Divisors go last and one at a time, since a quotient has the longest coefficients.
    private Series<Fraction> OfProduct(IEnumerable<Expr> factors)
    {
        Fraction scale = Fraction.One;
        Series<Fraction>? product = null;
        foreach (Expr factor in factors)
        {
            if (Varying(factor) is not { } series)
            {
                scale *= _space.Of(factor);
            }
            else if (product is not null && factor is Power(var value, Number { Value: { IsInteger: true, Sign: < 0 } power }))
            {
                product /= Divisor(value).Pow((int)-power.Numerator);
            }
            else
            {
                product = product is null ? series : product * series;
            }
        }

        return product! * scale;
    }

    private Series<Fraction> Divisor(Expr formula)
    {
        Series<Fraction> series = Of(formula);
        Fraction leading = series[Valuation(formula, series) ?? throw Rational.DivisionByZero()];

        // A leading coefficient that oscillates may come near zero, or a branch cut, without end.
        if (AllowsOscillation && leading.DependsOn(_variable))
        {
            throw new NotComputableException("The formula oscillates without end there, and the engine finds no limit.");
        }

        _space.Zeros.RequireIsolatedZeros(leading);
        Leads.Add(leading);
        return series;
    }

    private Series<Fraction> OfRootSum(RootSum sum)
    {
        Generator root = _space.NewSymbol();
        Fraction polynomial = _space.Of(sum.Polynomial.Substitute(sum.Root, root.Formula!));
        Series<Fraction> term = Of(sum.Term.Substitute(sum.Root, root.Formula!));
        return new(term.Field, term.Start, (_, k) => RootSums.Over(polynomial, root, term[k], sum.Root.Name), term.End);
    }

    private int SignNearby(Expr formula)
    {
        Series<Fraction> series = Of(formula);
        if (Valuation(formula, series) is not { } lead)
        {
            return 0;
        }

        UsedSide |= lead != 0 || UsedLogarithm;
        int? side = SideOfRealAxis(formula, lead);
        return side is not (null or 0)
            ? throw new NotComputableException(
                $"{FormulaReader.Quote(formula.ToString())} is not real near the point, and abs, min, max and if expand only where it is.")
            : _space.Signs.Of(series[lead]) is var sign && !sign.IsStrict() ? throw Infinities.UnknownSign(series[lead])
            : side is null ? throw NotKnownReal(formula)
            : sign == Sign.Positive ? 1 : -1;
    }

    /// <summary>Abandons an expansion that needs a higher ramification or, with 0, one that no power series can follow.</summary>
    private sealed class ObstacleException(int ramification) : Exception
    {
        public int Ramification { get; } = ramification;
    }
}
