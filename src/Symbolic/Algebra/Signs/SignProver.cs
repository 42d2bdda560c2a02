namespace PsSymbolic.Symbolic;

/// <summary>The fact that a polynomial is positive or, if not strict, that it is not negative.</summary>
internal sealed record Fact(Polynomial Polynomial, bool IsStrict);

/// <summary>Finds what the assumptions prove of the sign of a fraction. It may know less than is true, and never claims more.</summary>
internal sealed class SignProver(Workspace space)
{
    private readonly Dictionary<Polynomial, Sign> _known = [];
    private readonly HashSet<Expr> _realSymbols = [];
    private List<Fact>? _facts;

    public List<Fact> Facts
    {
        get
        {
            if (_facts is null)
            {
                _facts = [];
                foreach (Comparison condition in space.Assumptions.Conditions)
                {
                    Assume(condition);
                }
            }

            return _facts;
        }
    }

    /// <summary>Adds a fact for the rest of the calculation.</summary>
    public void Assume(Comparison condition)
    {
        List<Fact> facts = Facts;
        if (condition.Relation is Relation.Equal or Relation.NotEqual)
        {
            return;
        }

        bool isLess = condition.Relation is Relation.Less or Relation.LessOrEqual;
        bool isStrict = condition.Relation is Relation.Less or Relation.Greater;
        Fraction excess = (space.Of(condition.Left - condition.Right) * (isLess ? -1 : 1)).Factored();
        foreach (Generator generator in excess.Generators)
        {
            _realSymbols.UnionWith(generator.Symbols.Variables().Select(variable => space[variable].Formula!));
        }

        _known.Clear();
        if (Of(excess).IsWithin(isStrict ? Sign.NotPositive : Sign.Negative))
        {
            throw new InvalidInputException($"The assumption {condition} is false, or contradicts the others. Drop it or change them.");
        }

        // Factors of known sign leave. An even power may leave only a strict fact, since it can be the zero of any other.
        Polynomial rest = Polynomial.Constant(excess.Scale.Sign);
        foreach ((Factor factor, int exponent) in excess.Factors)
        {
            Sign sign = Of(factor).Pow(exponent) & (isStrict ? ~Sign.Zero : Sign.Any);
            rest = sign == Sign.Positive ? rest : sign == Sign.Negative ? -rest : rest * factor.Pow(2 - (Math.Abs(exponent) % 2));
        }

        facts.Add(new(rest, isStrict));
        _known.Clear();
    }

    public Sign Of(Fraction fraction)
    {
        Sign sign = SignArithmetic.Of(fraction.Scale.Sign);
        if (fraction.IsNumber)
        {
            return sign;
        }

        Sign factors = sign;
        foreach ((Factor factor, int exponent) in fraction.Factors)
        {
            factors = factors.Times(Of(factor).Pow(exponent));
        }

        sign = factors.Times(Of(fraction.Body));
        if (sign.IsStrict() || !sign.IsWithin(Sign.Real) || fraction.Body.Count > 4 * Workspace.ShortPolynomial)
        {
            return sign;
        }

        // The factors may have signs where their product shows none, and an assumption may be about a product.
        return !fraction.Body.IsConstant ? sign & Of(fraction.Factored()) : sign & OfUndecided(fraction);
    }

    public Sign Of(Factor factor) => Of(factor.Polynomial);

    public Sign Of(Polynomial polynomial)
    {
        if (polynomial.IsConstant)
        {
            return SignArithmetic.Of(polynomial.Leading.Sign);
        }

        List<Fact> facts = Facts;
        if (!_known.TryGetValue(polynomial, out Sign sign))
        {
            bool isBare = polynomial.Count == 1 && polynomial.Leading.IsOne && polynomial.Degrees.TotalDegree == 1;
            _known[polynomial] = sign = isBare ? OfGenerator(space[polynomial.Variables[0]]) : TermByTerm(polynomial);
            if (!sign.IsStrict())
            {
                List<Fact> all = [.. facts, .. BoundsIn(polynomial)];
                sign &= space.Zeros.SignOf(polynomial) ?? new SignSearch(this).Of(polynomial, all);
                _known[polynomial] = sign = sign.IsStrict() ? sign : sign & ThroughSquareRoot(polynomial);
                _known[polynomial] = sign = sign.IsStrict() ? sign : sign & SturmChain.SignOf(polynomial, all, space);
            }
        }

        return sign;
    }

    /// <summary>The sign of b in a + b·√−1, where a and b are real.</summary>
    public Sign OfImaginaryPart(Fraction value)
    {
        if (Of(value).IsWithin(Sign.Real))
        {
            return Sign.Zero;
        }

        if (space.Zeros.ValueOf(value)?.ImaginaryPart().Sign is { } sign)
        {
            return SignArithmetic.Of(sign);
        }

        if (Array.FindAll(value.Generators, g => Of(g.Value).MayBe(Sign.NotReal)) is not [{ Kind: GeneratorKind.Root, Degree: 2 } i] ||
            !i.Argument.SameAs(-1))
        {
            return Sign.Real;
        }

        Fraction conjugate = space.Evaluate(value, generator => generator == i ? -i.Value : null);
        Fraction below = value.Divisors.Pow(-1), mirrored = space.Evaluate(below, generator => generator == i ? -i.Value : null);
        return Of((conjugate - value) * below * mirrored * i.Value) & Sign.Real;
    }

    /// <summary>What the signs of the generators alone show.</summary>
    public Sign TermByTerm(Polynomial polynomial)
    {
        Budget.Charge(50 + (6L * polynomial.Count * polynomial.Variables.Length));
        Sign[] signs = Array.ConvertAll(polynomial.Variables, variable => Of(Polynomial.Variable(variable)));
        Sign sum = Sign.Zero;
        for (int i = 0; i < polynomial.Count && sum != Sign.Any; i++)
        {
            Sign term = SignArithmetic.Of(polynomial.Coefficients[i].Sign);
            for (int j = 0; j < signs.Length; j++)
            {
                term = polynomial.Monomials[i][polynomial.Variables[j]] is > 0 and int power ? term.Times(signs[j].Pow(power)) : term;
            }

            sum = sum.Plus(term);
        }

        return sum;
    }

    private Sign OfUndecided(Fraction factored)
    {
        FactorPower[] open = Array.FindAll(factored.Factors, power => !Of(power.Factor).Pow(power.Exponent).IsStrict());
        if (open.Length < 2 || Array.Exists(open, power => power.Exponent % 2 == 0))
        {
            return Sign.Any;
        }

        Sign product = Of(open.Aggregate(Polynomial.One, (p, power) => p * power.Factor.Polynomial));
        return factored.Factors.Except(open).Aggregate(product, (s, power) => s.Times(Of(power.Factor).Pow(power.Exponent)))
            .Times(SignArithmetic.Of(factored.Scale.Sign));
    }

    private Sign OfGenerator(Generator generator)
    {
        Sign inner = Of(generator.Argument);
        bool isReal = inner.IsWithin(Sign.Real);
        return (generator.Kind, generator.Formula) switch
        {
            (_, Symbol symbol) when space.Assumptions.AreAllReal && symbol.Name[0] != '#' => Sign.Real,
            (_, Symbol symbol) => _realSymbols.Contains(symbol) ? Sign.Real : Sign.Any,
            (GeneratorKind.Exp, _) when isReal => Sign.Positive,
            (GeneratorKind.Root, _) when inner.IsWithin(Sign.NotNegative) => inner,
            (GeneratorKind.Log, _) when inner.IsWithin(Sign.NotNegative) => Of(generator.Argument - 1),
            (GeneratorKind.Sin or GeneratorKind.Cos, _) when isReal => Sign.Real,
            (_, Constant) => Sign.Positive,
            (_, FunctionCall(FunctionKind.Abs, _)) => Sign.NotNegative,
            (_, FunctionCall(FunctionKind.Atan, [var argument])) =>
                Of(space.Of(argument)) is var sign && sign.IsWithin(Sign.Real) ? sign : Sign.Any,
            (_, FunctionCall(FunctionKind.Min or FunctionKind.Max, [var a, var b])) => (Of(space.Of(a)) | Of(space.Of(b))) & Sign.Real,
            _ => Sign.Any,
        };
    }

    // The bounds that functions put on their own values.
    private List<Fact> BoundsIn(Polynomial polynomial)
    {
        List<Fact> bounds = [];
        foreach (int variable in polynomial.Variables)
        {
            (Generator generator, Polynomial x) = (space[variable], Polynomial.Variable(variable));
            Sign sign = Of(x);
            Sign overOne = generator.Kind == GeneratorKind.Exp ? Of(generator.Argument) : Sign.Any;
            foreach ((Polynomial excess, Sign known) in (ReadOnlySpan<(Polynomial, Sign)>)[(x, sign), (x - Polynomial.One, overOne)])
            {
                if (generator.Kind != GeneratorKind.Symbol && (known.IsWithin(Sign.NotNegative) || known.IsWithin(Sign.NotPositive)))
                {
                    bounds.Add(new(known.IsWithin(Sign.NotNegative) ? excess : -excess, known.IsStrict()));
                }
            }

            if (Harmonics.IsCircular(generator) && sign.IsWithin(Sign.Real))
            {
                bounds.AddRange([new(Polynomial.One - x, false), new(Polynomial.One + x, false)]);
            }
        }

        return bounds;
    }

    // Where a and b differ in sign, a + b√r has the sign of a·(a² − b²r).
    private Sign ThroughSquareRoot(Polynomial polynomial)
    {
        Generator last = space[polynomial.Variables[^1]];
        if (last is not { Kind: GeneratorKind.Root, Degree: 2 } ||
            polynomial.CoefficientsIn(last.Index) is not [{ IsZero: false } a, var b] ||
            !Of(last.Argument).IsWithin(Sign.NotNegative) || !(Of(a) | Of(b)).IsWithin(Sign.Real))
        {
            return Sign.Any;
        }

        Sign gap = Of(space.Of(a * a) - (space.Of(b * b) * last.Argument));
        return gap == Sign.Negative ? Of(b)
            : gap == Sign.Positive ? Of(a)
            : Of(a).Times(Of(b)) == Sign.Negative ? Of(a).Times(gap)
            : Of(a).Plus(Of(b).Times(Of(last.Argument)));
    }
}
