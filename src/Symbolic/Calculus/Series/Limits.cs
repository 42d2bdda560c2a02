namespace PsSymbolic.Symbolic;

/// <summary>
/// A limit from one side. The first term of a series decides it; where exponentials outgrow every power, the fastest of them does.
/// </summary>
internal sealed class Limits
{
    private readonly Symbol _variable;
    private readonly Expr _point;
    private readonly int _side;
    private readonly Workspace _space;

    private Limits(Symbol variable, Expr point, int side, Assumptions assumptions)
    {
        (_variable, _point, _side) = (variable, point, Infinities.SignOf(point) is not 0 and int sign ? sign : side);
        _space = new Workspace(assumptions);
    }

    private Generator X => _space[_variable];

    /// <summary>The limit along the real line, from the side that the assumptions allow, or else from both.</summary>
    public static Expr Of(Expr formula, Symbol variable, Expr point, Assumptions assumptions)
    {
        if ((Infinities.SignOf(point) is not 0 and int sign ? sign : SideOf(variable, point, assumptions)) is not 0 and int side)
        {
            return OneSided(formula, variable, point, side, assumptions);
        }

        var space = new Workspace(assumptions);
        var expansion = new Expansion(space, variable, point);
        if (expansion.TryExpand(formula) is { } series && series.FirstOrder(-1) is null &&
            expansion is { UsedSide: false, UsedLogarithm: false })
        {
            return FormulaAlgebra.Rationalized(series[0]);
        }

        (Expr above, Expr below) =
            (OneSided(formula, variable, point, 1, assumptions), OneSided(formula, variable, point, -1, assumptions));
        bool isInfinite = Infinities.SignOf(above) != 0 || Infinities.SignOf(below) != 0;
        return above == below || (!isInfinite && above.IsEquivalentTo(below, assumptions))
            ? above
            : throw new NotComputableException(
                $"The limit is {above} from above and {below} from below. Assume {variable} > {point} or {variable} < {point} to choose.");
    }

    public static Expr OneSided(Expr formula, Symbol variable, Expr point, int side, Assumptions assumptions)
    {
        bool isFinite = Infinities.SignOf(point) == 0;
        var approach = new Comparison(
            variable, (isFinite ? side : Infinities.SignOf(point)) > 0 ? Relation.Greater : Relation.Less, isFinite ? point : 0);
        bool isReal = !isFinite || new Workspace(assumptions) is var space && space.Signs.Of(space.Of(point)).IsWithin(Sign.Real);

        // Beside a complex point, what is real is the distance from it.
        return isReal
            ? new Limits(variable, point, side, assumptions.WithDefault(approach)).Find(formula)
            : OneSided(formula.Substitute(variable, point + variable), variable, Expr.Zero, side, assumptions.Without(variable));
    }

    /// <summary>1 or −1 if the assumptions keep the variable on that side of the point, and otherwise 0.</summary>
    public static int SideOf(Symbol variable, Expr point, Assumptions assumptions) =>
        assumptions.Conditions.IsEmpty ? 0
        : assumptions.Decide(new(variable, Relation.GreaterOrEqual, point)) == true ? 1
        : assumptions.Decide(new(variable, Relation.LessOrEqual, point)) == true ? -1
        : 0;

    private Expansion NewExpansion() => new(_space, _variable, _point, _side) { AllowsOscillation = true };

    private Expr Find(Expr formula)
    {
        Expansion expansion = NewExpansion();
        if (expansion.TryExpand(formula) is not { } series)
        {
            return Exponential(_space.Of(formula));
        }

        if (series.FirstOrder(-1) is { } lead)
        {
            return SignOf(series[lead], expansion) * Expr.Infinity;
        }

        Fraction first = series[0].OrZero();
        return first.DependsOn(X) ? throw Oscillates()
            : expansion.UsedLogarithm && first.DependsOn(expansion.LogOfStep) ? InLogarithm(expansion).Find(first.ToExpr())
            : FormulaAlgebra.Rationalized(first);
    }

    private static NotComputableException Oscillates() => new("The formula oscillates without end there, and the engine finds no limit.");

    private Limits InLogarithm(Expansion expansion)
    {
        var symbol = (Symbol)expansion.LogOfStep.Formula!;
        return new(symbol, -Expr.Infinity, -1, _space.Assumptions.WithLess(symbol, Expr.Zero));
    }

    // The sign of a leading coefficient close to the point.
    private int SignOf(Fraction coefficient, Expansion expansion)
    {
        if (expansion.UsedLogarithm && coefficient.DependsOn(expansion.LogOfStep) && !coefficient.DependsOn(X))
        {
            return InLogarithm(expansion).Leading(coefficient).Sign();
        }

        Sign sign = _space.Signs.Of(coefficient);
        return sign.IsStrict() ? (sign == Sign.Positive ? 1 : -1)
            : coefficient.DependsOn(X) ? throw Oscillates()
            : throw Infinities.UnknownSign(coefficient);
    }

    // A part free of fast exponentials is about c·hᵏ. This gives k ln h, and the sign of c when asked.
    private (Expr LogOfSize, Func<int> Sign) Leading(Fraction part)
    {
        Expansion expansion = NewExpansion();
        Expr formula = part.ToExpr();
        Series<Fraction> series = expansion.TryExpand(formula) ?? throw TooDeep();
        int lead = series.Valuation();
        return (new Rational(lead, expansion.Ramification) * Expr.Ln(expansion.Step), () => SignOf(series[lead], expansion));
    }

    private NotComputableException TooDeep() =>
        new($"The engine cannot take this limit: exponentials that grow with {_variable} are nested, or their growth is unknown.");

    private bool HasSeries(Fraction fraction) => NewExpansion().TryExpand(fraction.ToExpr()) is not null;

    private Expr Exponential(Fraction fraction)
    {
        Generator[] fast = Array.FindAll(fraction.Generators, generator => generator.DependsOn(X) && !HasSeries(generator.Value));
        if (!Array.TrueForAll(fast, generator => generator.Kind == GeneratorKind.Exp && HasSeries(generator.Argument)))
        {
            return Nested(fraction);
        }

        // Each factor is about its dominant terms, so the whole is about exp(growth)·rest.
        (Fraction growth, Fraction rest) = (Fraction.Zero, fraction.Scale);
        foreach ((Fraction part, int power) in fraction.Factors.Select(p => (_space.Of(p.Factor), p.Exponent))
            .Append((_space.Of(fraction.Body), 1)))
        {
            (Fraction exponent, Fraction coefficient) = Dominant(part, fast);
            (growth, rest) = (growth + (exponent * power), rest * coefficient.Pow(power));
        }

        if (rest.Vanishes() || HasSeries(Opaquely(growth)))
        {
            Expr slow = Expr.Exp(growth.ToExpr()) * rest.ToExpr();
            return NewExpansion().TryExpand(slow) is null ? throw TooDeep() : Find(slow);
        }

        (Expr logOfSize, Func<int> sign) = Leading(rest);
        return Direction(growth.ToExpr() + logOfSize) < 0 ? Expr.Zero
            : _space.Signs.Of(growth).IsWithin(Sign.Real) ? sign() * Expr.Infinity
            : throw Infinities.UnknownSign(growth);
    }

    // The exponential as it is written, so that it brings no new relation among the generators.
    private Fraction Opaquely(Fraction exponent) => exponent.IsZero ? Fraction.One : _space.Opaque(Expr.Exp(exponent.ToExpr())).Value;

    private int Direction(Expr exponent) => Infinities.SignOf(Find(exponent)) is not 0 and int sign ? sign : throw TooDeep();

    private (Fraction Exponent, Fraction Coefficient) Dominant(Fraction polynomial, Generator[] fast)
    {
        // Terms whose exponentials differ by no more than a power of h form one class.
        List<(Fraction Exponent, Fraction Coefficient)> classes = [];
        foreach ((Monomial powers, Fraction coefficient) in polynomial.Collect(fast.Contains))
        {
            Fraction exponent = Fraction.Sum(fast.Select(generator => generator.Argument * powers[generator.Index]));
            int place = classes.FindIndex(known => HasSeries(Opaquely(exponent - known.Exponent)));
            if (place < 0)
            {
                classes.Add((exponent, coefficient));
            }
            else
            {
                (Fraction shared, Fraction sum) = classes[place];
                classes[place] = (shared, sum + (coefficient * Opaquely(exponent - shared)));
            }
        }

        // A class that cannot be ranked against one rival may still lose to a third, so each in turn must beat all the others.
        NotComputableException? doubt = null;
        foreach ((Fraction exponent, Fraction coefficient) in classes)
        {
            try
            {
                Expr size = exponent.ToExpr() + Leading(coefficient).LogOfSize;
                if (classes.TrueForAll(rival =>
                    rival.Exponent == exponent || Direction(rival.Exponent.ToExpr() + Leading(rival.Coefficient).LogOfSize - size) < 0))
                {
                    return classes.Count > 1 && Oscillating(coefficient) ? throw Oscillates() : (exponent, coefficient);
                }
            }
            catch (NotComputableException refusal)
            {
                doubt ??= refusal;
            }
        }

        throw doubt ?? TooDeep();
    }

    private bool Oscillating(Fraction coefficient) =>
        !_space.Signs.Of(coefficient).IsStrict() && coefficient.Generators.Where(Harmonics.IsCircular)
            .Any(wave => wave.DependsOn(X) && Infinities.SignOf(Find(wave.Argument.ToExpr())) != 0);

    // One step of Gruntz's algorithm: expand in the one fast exponential, and then take the limit of the first coefficient.
    private Expr Nested(Fraction fraction)
    {
        Generator[] fast = [.. fraction.AllGenerators().Where(g => g.Kind == GeneratorKind.Exp && g.DependsOn(X) && !HasSeries(g.Value))];
        if (fast is not [var exponential] || NewExpansion().TryExpand(exponential.Argument.ToExpr())?.FirstOrder(-1) is null ||
            !_space.Signs.Of(exponential.Argument).IsWithin(Sign.Real))
        {
            throw TooDeep();
        }

        int direction = Direction(exponential.Argument.ToExpr());
        Generator small = _space.NewSymbol($"exp({exponential.Argument * -direction})");
        Fraction replaced = _space.Substitute(fraction, exponential, small.Value.Pow(-direction));
        var expansion = new Expansion(_space, (Symbol)small.Formula!, Expr.Zero);
        Series<Fraction> series = expansion.TryExpand(replaced.ToExpr()) ?? throw TooDeep();
        if (series.FirstOrder(0) is not { } lead)
        {
            return HasSeries(_space.Substitute(replaced, small, new Rational(1, 1009))) ? Expr.Zero : throw TooDeep();
        }

        Fraction first = !expansion.UsedLogarithm ? series[lead]
            : _space.Substitute(series[lead], expansion.LogOfStep, exponential.Argument * -direction / expansion.Ramification);
        return lead < 0 ? Leading(first).Sign() * Expr.Infinity : HasSeries(first) ? Find(first.ToExpr()) : throw TooDeep();
    }
}
