namespace PsSymbolic.Symbolic;

/// <summary>
/// Solves y′ = F(t, y) from a starting value when F is linear, of Bernoulli's kind, or a quadratic with constant coefficients.
/// </summary>
internal sealed class DifferentialEquations(Generator unknown, Generator time, Fraction start)
{
    private readonly Workspace _space = time.Value.Space!;

    // The solution ends where one of these is zero.
    private readonly List<(Fraction Part, Hazard Kind)> _hazards = [];

    /// <summary>Reads an equation such as <c>y' + p*y = q*y^2</c>, and solves it for the derivative.</summary>
    public static (Symbol Unknown, Expr Slope) Read(string equation)
    {
        (Expr left, Expr right) = FormulaParser.ParseEquation(equation);
        Expr zero = left - right;
        Symbol[] primed = [.. zero.FreeSymbols().Where(symbol => symbol.Name.EndsWith('\''))];
        if (Array.Exists(primed, symbol => symbol.Name.EndsWith("''", StringComparison.Ordinal)))
        {
            throw new NotComputableException(
                "The engine solves equations of first order only. Invert the Laplace transform for a higher one.");
        }

        if (primed is not [var derivative])
        {
            throw new InvalidInputException("The equation must have the derivative of one unknown, as in y' + 2*y = 1.");
        }

        var space = new Workspace();
        return Univariate.From(space.Of(zero) / space.Of(zero).Divisors, space[derivative]) is { Degree: 1 } line
            ? (new Symbol(derivative.Name[..^1]), (-line[0] / line[1]).ToExpr())
            : throw new NotComputableException($"The equation must be linear in {derivative}.");
    }

    /// <summary>The solution, with the interval in which it holds as its domain.</summary>
    public Expr SolveOnInterval(Fraction slope, Fraction initial)
    {
        Expr solution = Solve(slope, initial);
        List<(Expr, bool)> parts =
        [
            .. Hazards.Of(slope, time).Where(hazard => hazard.Kind != Hazard.Complex && !hazard.Part.DependsOn(unknown)).Concat(_hazards)
                .Select(hazard => (hazard.Part.ToExpr(), hazard.Kind == Hazard.Branch)),
        ];
        return parts.Count == 0 ? solution
            : solution.Assuming(ExistenceInterval.Of(parts, (Symbol)time.Formula!, start.ToExpr(), _space.Assumptions));
    }

    public Expr Solve(Fraction slope, Fraction initial)
    {
        if (initial.DependsOn(time) || initial.DependsOn(unknown) || start.DependsOn(time))
        {
            throw new InvalidInputException($"The starting time and value can depend neither on {time.Formula} nor on {unknown.Formula}.");
        }

        Univariate? polynomial = Univariate.From(slope, unknown);
        if (polynomial is { Degree: <= 1 })
        {
            return Checked(Linear(polynomial[1], polynomial[0], initial), slope, initial).ToExpr();
        }

        if (polynomial is { Degree: 2 } && !polynomial[0].IsZero && !slope.DependsOn(time))
        {
            Fraction solution = Checked(Riccati(polynomial, initial), slope, initial);
            _hazards.AddRange(Hazards.Of(solution, time));
            return solution.ToExpr();
        }

        return Bernoulli(slope, initial) ?? throw new NotComputableException(
            "The engine solves linear equations, Bernoulli equations y' = a*y + b*y^n, and Riccati equations with constant coefficients. " +
            "This is none of them.");
    }

    // y′ = a·y + b has y = M·(y₀ + ∫ b/M), with M = exp ∫ a.
    private Fraction Linear(Fraction a, Fraction b, Fraction initial)
    {
        Fraction growth = _space.Exp(Antiderivative.Of(a, time, start)), driven = Antiderivative.Of(b / growth, time, start);
        return growth * ((AtStart(growth.Pow(-1)) * initial) + driven - AtStart(driven));
    }

    // For y′ = a·y + b·yⁿ, v = (y/y₀)¹⁻ⁿ obeys the linear v′ = (1 − n)(a·v + b·y₀ⁿ⁻¹) from v = 1.
    private Expr? Bernoulli(Fraction slope, Fraction initial)
    {
        Fraction y = unknown.Value, ratio = slope / y, change = y * Derivative.Of(ratio, unknown);
        Fraction excess = change.Vanishes() ? Fraction.Zero : y * Derivative.Of(change, unknown) / change;
        if (excess.IsZero || excess.DependsOn(unknown) || excess.DependsOn(time))
        {
            return null;
        }

        Fraction b = change / excess / _space.Pow(y, excess), a = ratio - (change / excess);
        if (a.DependsOn(unknown) || b.DependsOn(unknown))
        {
            return null;
        }

        if (initial.Vanishes())
        {
            return _space.Signs.Of(excess) == Sign.Positive
                ? Expr.Zero
                : throw new NotComputableException(
                    "From the starting value 0 this equation has no single solution. Start from another value.");
        }

        if (excess is not { IsNumber: true, Scale.IsInteger: true } && _space.Signs.Of(initial) == Sign.Negative)
        {
            throw new NotComputableException("A negative starting value lies on the branch cut of the equation's power. Start above 0.");
        }

        Fraction drive = -excess * b * _space.Pow(initial, excess);
        Fraction v = Checked(Linear(-excess * a, drive, Fraction.One), (-excess * a * y) + drive, Fraction.One);
        Fraction solution = initial * _space.Pow(v, -1 / excess);
        bool isWhole = excess is { IsNumber: true, Scale.IsInteger: true };
        solution = isWhole ? Checked(solution, slope, initial) : solution;

        // Where v is zero, y is infinite or zero, and the equation still holds there only for 0 < n < 1.
        _hazards.Add((v, _space.Signs.Of(excess * (excess + 1)) == Sign.Negative ? Hazard.Branch : Hazard.Pole));
        Expr best = _space.Typesetter.Shorter(solution.ToExpr(), initial.ToExpr() * Expr.Pow(v.ToExpr(), (-1 / excess).ToExpr()));
        return isWhole || _space.Signs.Of(initial) == Sign.Positive ? best : best.Assuming([new(initial.ToExpr(), Relation.Greater, 0)]);
    }

    // y′ = c + b·y + a·y² has y = (y₀C + (c + b·y₀/2)S)/(C − (b/2 + a·y₀)S), where C : S is cosh δt : (sinh δt)/δ and 4δ² = b² − 4ac.
    private Fraction Riccati(Univariate f, Fraction initial)
    {
        Fraction elapsed = time.Value - start;
        (Fraction radical, bool isComplex) = Poles.Discriminant(f, _space);
        (Fraction c, Fraction s) = (Fraction.One, elapsed);
        if (isComplex)
        {
            (s, c) = _space.SinCos(radical * elapsed / 2);
            s *= 2 / radical;
        }
        else if (!radical.Vanishes())
        {
            Fraction decay = _space.Exp(-radical * elapsed);
            (c, s) = ((1 + decay) * radical, 2 * (1 - decay));
        }

        return ((initial * c) + ((f[0] + (f[1] * initial / 2)) * s)) / (c - (((f[1] / 2) + (f[2] * initial)) * s));
    }

    private Fraction AtStart(Fraction fraction)
    {
        try
        {
            return _space.Substitute(fraction, time, start);
        }
        catch (InvalidInputException singular)
        {
            throw new NotComputableException($"The equation is singular at {time.Formula} = {start}. Start at another time.", singular);
        }
    }

    private Fraction Checked(Fraction solution, Fraction slope, Fraction initial) =>
        (Derivative.Of(solution, time) - _space.Substitute(slope, unknown, solution)).OrZero().IsZero &&
        (AtStart(solution) - initial).OrZero().IsZero
            ? solution
            : throw new NotComputableException(
                "The engine found a solution but could not confirm it by substitution, and so withholds it.");
}
