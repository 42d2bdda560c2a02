namespace PsSymbolic.Symbolic;

/// <summary>
/// The interval around a start on which some functions of time keep their signs. An end is exact where a zero has a formula, and is
/// otherwise a decimal, rounded inwards. Where symbols leave it open, the sign itself is the condition.
/// </summary>
internal sealed class ExistenceInterval
{
    private const int MostBalls = 1500;
    private const int Precision = 96;

    private readonly Workspace _space;
    private readonly Generator _time;
    private readonly Fraction _start;
    private readonly Dictionary<int, (Fraction Time, bool IsReached)> _ends = [];
    private readonly List<Comparison> _open = [];

    private ExistenceInterval(Symbol time, Expr start, Assumptions assumptions)
    {
        _space = new Workspace(assumptions.Without(time).OnRealLine());
        (_time, _start) = (_space[time], _space.Of(start));
    }

    private Symbol T => (Symbol)_time.Formula!;

    /// <summary>The conditions under which no part has passed a zero since the start. Some parts may reach theirs.</summary>
    public static List<Comparison> Of(List<(Expr Part, bool MayVanish)> parts, Symbol time, Expr start, Assumptions assumptions)
    {
        var interval = new ExistenceInterval(time, start, assumptions);
        List<(Fraction Factor, bool MayVanish)> unsolved = [];
        foreach ((Expr part, bool mayVanish) in parts.Distinct())
        {
            List<Fraction> factors = interval.FactorsOf(part, mayVanish);
            unsolved.AddRange(factors.Where(factor => !interval.EndAtZeros(factor, mayVanish)).Select(factor => (factor, mayVanish)));
        }

        unsolved.ForEach(part => interval.Search(part.Factor, part.MayVanish));
        return interval.Ends().FirstOrDefault(end => assumptions.Decide(end) == false) is { } missed
            ? throw new NotComputableException($"The solution holds only where {missed}, which the assumptions rule out.")
            : [.. interval.Ends().Concat(interval._open).Distinct().Where(condition => assumptions.Decide(condition) != true)];
    }

    private static Relation Beyond(int side, bool isReached) => side > 0
        ? isReached ? Relation.GreaterOrEqual : Relation.Greater
        : isReached ? Relation.LessOrEqual : Relation.Less;

    private IEnumerable<Comparison> Ends() => _ends.OrderBy(end => end.Key)
        .Select(end => new Comparison(T, Beyond(-end.Key, end.Value.IsReached), FormulaAlgebra.Rationalized(end.Value.Time)));

    private Fraction AtStart(Fraction function) => _space.Substitute(function, _time, _start);

    // A radicand that is zero at the start holds the solution to the side where it is positive.
    private List<Fraction> FactorsOf(Expr part, bool mayVanish)
    {
        Fraction whole = _space.Of(part).Factored();
        List<Fraction> factors = [.. whole.Factors.Where(power => power.Exponent > 0).Select(power => _space.Of(power.Factor))
            .Where(factor => factor.DependsOn(_time) && !_space.Signs.Of(factor).IsStrict())];
        if (factors.RemoveAll(factor => AtStart(factor).Vanishes()) > 0 && mayVanish)
        {
            _open.Add(new(part, Relation.GreaterOrEqual, Expr.Zero));
        }

        return factors;
    }

    private bool EndAtZeros(Fraction factor, bool mayVanish)
    {
        List<Fraction>? zeros = NearestZerosOfWave(factor) ?? RealZeros(factor);
        return zeros is not null && zeros.TrueForAll(zero => End(zero, mayVanish));
    }

    // Keeps the nearer of this end and the one known on its side. False if the side or the order is open.
    private bool End(Fraction zero, bool isReached)
    {
        Sign place = _space.Signs.Of(zero - _start);
        int side = place == Sign.Positive ? 1 : -1;
        Sign gain = _ends.TryGetValue(side, out var known) ? _space.Signs.Of((known.Time - zero) * side) : Sign.Positive;
        if (place.IsStrict() && (gain == Sign.Positive || (gain == Sign.Zero && !isReached)))
        {
            _ends[side] = (zero, isReached);
        }

        return place.IsStrict() && (gain.IsStrict() || gain == Sign.Zero);
    }

    // g″ = −ω²g has g = g₀·cos ωτ + (g₀′/ω)·sin ωτ, whose zeros next to τ = 0 are at ωτ = atan(g₀′/(ω·g₀)) ± π/2.
    private List<Fraction>? NearestZerosOfWave(Fraction g)
    {
        if (Array.Find(g.Generators, wave => Harmonics.IsCircular(wave) && wave.DependsOn(_time)) is not { } first)
        {
            return null;
        }

        Fraction slope = Derivative.Of(g, _time), omega = Derivative.Of(first.Argument, _time);
        if (omega.DependsOn(_time) || !Derivative.Of(slope, _time).SameAs(-omega * omega * g) || !_space.Signs.Of(g).IsWithin(Sign.Real))
        {
            return null;
        }

        Fraction phase = _space.Atan(AtStart(slope) / omega / AtStart(g)), quarter = _space.Pi / 2;
        if (_space.Signs.Of(omega).IsStrict() && _space.Zeros.ValueOf(phase) is not null)
        {
            return [_start + ((phase - quarter) / omega), _start + ((phase + quarter) / omega)];
        }

        _open.Add(new(Expr.Abs(((omega * (_time.Value - _start)) - phase).ToExpr()), Relation.Less, quarter.ToExpr()));
        return [];
    }

    // All real zeros of a linear or quadratic polynomial in time, or in one monotone function of such a polynomial; else null.
    private List<Fraction>? RealZeros(Fraction g)
    {
        if (Array.FindAll(g.Generators, generator => generator.DependsOn(_time)) is not [var only] || g.Divisors.DependsOn(_time) ||
            new Univariate(Array.ConvertAll(g.Numerator().CoefficientsIn(only.Index), _space.Of)) is not { Degree: 1 or 2 } polynomial ||
            (!_space.Signs.Of(g).IsWithin(Sign.Real) && only.Kind is not (GeneratorKind.Log or GeneratorKind.Root)))
        {
            return null;
        }

        List<Fraction> zeros = [];
        foreach (Fraction value in Equations.Roots(polynomial, _space).Where(root => !_space.Signs.OfImaginaryPart(root).IsStrict()))
        {
            Sign sign = _space.Signs.Of(value);
            List<Fraction>? times = !sign.IsWithin(Sign.Real) ? null : only.Kind switch
            {
                GeneratorKind.Symbol => [value],
                GeneratorKind.Log => RealZeros(only.Argument - _space.Exp(value)),
                GeneratorKind.Exp or GeneratorKind.Root when sign.IsWithin(Sign.NotPositive) => [],
                GeneratorKind.Exp when sign == Sign.Positive => RealZeros(only.Argument - _space.Log(value)),
                GeneratorKind.Root when sign == Sign.Positive => RealZeros(only.Argument - value.Pow(only.Degree)),
                _ => null,
            };
            if (times is null)
            {
                return null;
            }

            zeros.AddRange(times);
        }

        return zeros;
    }

    private void Search(Fraction factor, bool mayVanish)
    {
        Expr formula = factor.ToExpr();
        bool isNumeric = formula.FreeSymbols().Length == 1 && _space.Zeros.ValueOf(_start) is not null;
        bool IsSettled(int side) => KeepsSign(formula, side) || (isNumeric && Walk(formula, side));
        if (IsSettled(-1) & IsSettled(1))
        {
            return;
        }

        Fraction first = AtStart(factor);
        Sign sign = _space.Signs.Of(first);
        _open.Add(!_space.Signs.Of(factor).IsWithin(Sign.Real)
            ? new(formula, Relation.NotEqual, Expr.Zero)
            : new((sign == Sign.Positive ? factor : sign == Sign.Negative ? -factor : factor / first).ToExpr(), Beyond(1, mayVanish), 0));
    }

    private bool KeepsSign(Expr formula, int side)
    {
        var beside = new Workspace(_space.Assumptions.With(new(T, Beyond(side, isReached: false), _start.ToExpr())));
        return beside.Signs.Of(beside.Of(formula)).IsStrict();
    }

    // Covers the way from the start with balls that hold no zero, until they shrink to nothing. False if no end is in sight.
    private bool Walk(Expr formula, int side)
    {
        var graph = new FormulaGraph([formula.Substitute(T, _start.ToExpr() + (side * (Expr)T))], [T], []);
        var arithmetic = new BallArithmetic(Precision, CancellationToken.None);
        double known = _ends.TryGetValue(side, out var end) && _space.Zeros.ValueOf((end.Time - _start) * side) is { } distance
            ? distance.Middle.Real.ToDouble() * (1 - 1e-7)
            : double.PositiveInfinity;
        double covered = 0, width = 1.0 / 16;
        for (int i = 0; i < MostBalls && covered < Math.Min(known, 1e15) && width > Math.Max(1e-9 * covered, 1e-40); i++)
        {
            Budget.Charge(50L * graph.Steps.Length);
            var span = new Ball(BigFloat.From(covered + (width / 2), Precision), Magnitude.Above(Math.Log2(0.51 * width)), Axis.Real);
            (covered, width) = arithmetic.Evaluate(graph, span).IsClearOfZero ? (covered + width, 1.5 * width) : (covered, width / 2);
        }

        if (covered >= known || width > 1e-5 * covered)
        {
            return covered >= known;
        }

        int places = 6 - (int)Math.Floor(Math.Log10(covered));
        Rational unit = ((Rational)10).Pow(-places);
        return End(_start + (side * (Rational.Exactly(covered) / unit).Floor() * unit), isReached: false);
    }
}
