namespace PsSymbolic.Symbolic;

// Points on the cut of a root, logarithm or inverse tangent, where the side from which the argument arrives picks the branch.
internal sealed partial class Expansion
{
    // How many orders are searched for an imaginary part.
    private const int MostRealOrders = 16;

    private static readonly Expr I = Expr.Sqrt(-1);

    private Fraction FullTurn => 2 * _space.Pi * _space.Of(I);

    /// <summary>Whether the argument of a root or logarithm arrives on the cut from below, where the principal value jumps.</summary>
    private bool ArrivesFromBelow(Expr argument, bool isSquareRoot = false)
    {
        Series<Fraction> series = Of(argument);
        int lead = series.Valuation();
        Sign sign = _space.Signs.Of(series[lead]);
        bool mayBeNegative = sign.IsWithin(Sign.Real)
            ? sign.MayBe(Sign.Negative)
            : _space.Zeros.ValueOf(series[lead]) is { } value && !value.ImaginaryPart().IsClearOfZero && value.RealPart().Sign != 1;
        bool isSingular = lead != 0 || sign == Sign.Negative;
        if ((!isSingular && !mayBeNegative) || (isSquareRoot && isSingular && IsEvenInRootOf(argument)))
        {
            return false;
        }

        // Only c·(x − a) with c > 0 has the same branch from every side.
        UsedSide |= lead != 0 && (lead != Ramification || sign != Sign.Positive);
        IsOnlyAlongLine |= isSingular;
        int? side = mayBeNegative ? SideOfRealAxis(argument, lead + 1) : 0;
        if (sign == Sign.Negative)
        {
            return (side ?? throw NotKnownReal(argument)) < 0;
        }

        // Where symbols decide whether the point is on the cut, they matter only if the argument plainly leaves the real axis.
        bool matters = side is null ? HasComplexNumber(series[lead + Ramification]) : side < 0 || (side > 0 && UsedSide);
        return matters || (mayBeNegative && !sign.IsWithin(Sign.Real)) ? throw Infinities.UnknownSign(series[lead]) : false;
    }

    private bool HasComplexNumber(Fraction value) =>
        Array.Exists(value.Generators, generator => generator.Symbols.IsOne && _space.Signs.Of(generator.Value).MayBe(Sign.NotReal));

    // Whether the whole formula is the same with either square root, as cosh √s is, so that this root brings no cut.
    private bool IsEvenInRootOf(Expr radicand)
    {
        if (Bindings.Count > 0)
        {
            return false;
        }

        // A new symbol stands for the variable, since nothing may be assumed of it, not even that it is real.
        var space = new Workspace(_space.Assumptions);
        Generator x = space.NewSymbol(_variable.Formula!.ToString());
        Fraction Read(Expr formula) => space.Of(formula.Substitute((Symbol)_variable.Formula, x.Formula!));
        Fraction whole = Read(_whole);
        Generator[] roots = Array.FindAll(Read(Expr.Sqrt(radicand)).Generators, g => g.Kind == GeneratorKind.Root && g.DependsOn(x));
        return roots.Length > 0 &&
            !whole.AllGenerators().Any(g => g is { Kind: GeneratorKind.Opaque, Argument.IsZero: true } && g.DependsOn(x)) &&
            Array.TrueForAll(roots, r => r is { Degree: 2, IsRetired: false } && space.Substitute(whole, r, -r.Value).SameAs(whole));
    }

    // The sign of the imaginary part close to the point, read from an order on; null if it is not found.
    private int? SideOfRealAxis(Expr formula, int first)
    {
        if (AxisOf(formula) == Axis.Real)
        {
            return 0;
        }

        Series<Fraction> series = Of(formula);
        int last = first + (MostRealOrders * Ramification);
        for (int order = first; order <= last; order++)
        {
            if (_space.Signs.OfImaginaryPart(series[order]) is not Sign.Zero and var sign)
            {
                UsedSide |= sign.IsStrict() && (order % 2 != 0 || Ramification > 1);
                return sign.IsStrict() ? (sign == Sign.Positive ? 1 : -1) : null;
            }
        }

        return series.End <= last ? 0 : null;
    }

    // The axis that a formula stays on close to the point, as far as its form shows.
    private Axis AxisOf(Expr formula)
    {
        Budget.Charge(20);
        return formula switch
        {
            _ when Varying(formula) is null => AxisOf(_space.Of(formula)),
            _ when formula == _variable.Formula => AxisOf(_point ?? 1) == Axis.Real ? Axis.Real : Axis.None,
            Symbol symbol => _space.Assumptions.ValueOf(symbol) is { } value ? AxisOf(value) : Axis.None,
            Sum(var terms) => terms.Select(AxisOf).Aggregate((a, b) => a == b ? a : Axis.None),
            Product(var factors) => factors.Select(AxisOf).Aggregate(Times),
            Power(var value, Number({ IsInteger: true } power)) when AxisOf(value) is var axis =>
                power.Numerator.IsEven ? Times(axis, axis) : axis,
            Power(var value, Number(var power)) when power.Denominator == 2 && RealSignOf(value) == Sign.Negative => Axis.Imaginary,
            Power or FunctionCall(FunctionKind.Ln, _) when RealSignOf(formula.Operands[0]) != Sign.Positive => Axis.None,
            Conditional(var test, var then, var otherwise) => AxisOf(test.HoldsAt(SignNearby(test.Left - test.Right)) ? then : otherwise),
            FunctionCall(FunctionKind.Cos or FunctionKind.Cosh, [var x]) => AxisOf(x) == Axis.None ? Axis.None : Axis.Real,
            FunctionCall(FunctionKind.Sin or FunctionKind.Sinh or FunctionKind.Tan, [var x]) => AxisOf(x),
            RootSum => Axis.None,
            _ => formula.Operands.All(operand => AxisOf(operand) == Axis.Real) ? Axis.Real : Axis.None,
        };
    }

    private static Axis Times(Axis a, Axis b) => a == Axis.None || b == Axis.None ? Axis.None : a == b ? Axis.Real : Axis.Imaginary;

    private Axis AxisOf(Fraction value) =>
        _space.Signs.Of(value).IsWithin(Sign.Real) ? Axis.Real
        : _space.Signs.Of(value * value).IsWithin(Sign.NotPositive) ? Axis.Imaginary
        : Axis.None;

    private Sign RealSignOf(Expr formula) => AxisOf(formula) != Axis.Real ? Sign.Any
        : Valuation(formula, Of(formula)) is { } lead ? _space.Signs.Of(Of(formula)[lead]) : Sign.Positive;

    private static NotComputableException NotKnownReal(Expr formula) => new(
        $"The answer depends on whether {FormulaReader.Quote(formula.ToString())} is real near the point, as a branch cut lies there. " +
        (formula.FreeSymbols().Length > 1 ? "Add assumptions on its symbols." : "The engine cannot prove it."));
}
