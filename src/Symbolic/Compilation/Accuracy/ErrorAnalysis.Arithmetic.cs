namespace PsSymbolic.Symbolic;

// Sums, products, quotients and choices. The roundings of complex operations are relative to the modulus (Higham, 3.6).
internal sealed partial class ErrorAnalysis
{
    /// <summary>The most roundings that a product passes on to an input.</summary>
    private const double MostAbsorbed = 32;

    private Tracked Apply(Operation operation, Tracked a, Tracked b) => operation switch
    {
        Operation.Add or Operation.Subtract => Add(a, b, operation),
        Operation.Multiply => Multiply(a, b),
        Operation.Divide => Divide(a, b),
        Operation.Negate => a with { Value = _list.Emit(operation, a.Value), Sign = -a.Sign },
        Operation.Abs => a with
        {
            Value = _list.Emit(operation, a.Value),
            Relative = a.Relative + (IsComplex(a.Value) ? 3 : 0),
            Sign = 1,
            Addends = [],
        },
        Operation.Min or Operation.Max => Extreme(Ordered(a), Ordered(b), operation),
        Operation.Mod => Mod(Ordered(a), Ordered(b)),
        Operation.Pow => Pow(a, b),
        Operation.Remainder => Remainder(a, b),
        _ => Function(operation, a),
    };

    private Tracked Add(Tracked a, Tracked b, Operation operation = Operation.Add)
    {
        var sum = new Tracked(_list.Emit(operation, a.Value, b.Value), 1);
        if (a.Sign != 0 && a.Sign == (operation == Operation.Add ? b.Sign : -b.Sign))
        {
            sum = sum with { Relative = Math.Max(a.Relative, b.Relative) + 1, Sign = a.Sign, MayBeZero = a.MayBeZero && b.MayBeZero };
            return a.IsSettled && b.IsSettled
                ? Settled(sum, Math.Max(a.Decades, b.Decades) + Math.Log10(2))
                : sum with { Absolute = Join(a.Absolute, b.Absolute), MayBeZero = true };
        }

        if (a.IsExact && b.IsExact && _isCertain)
        {
            return InRange(sum);
        }

        // The rounding of a partial sum is charged to its terms, which saves taking its size.
        ErrorTerm[] Charged(Tracked part) =>
            part.Addends.Length == 0 ? Terms(part) : Join(part.Absolute, [.. part.Addends.Select(size => new ErrorTerm(1, size))]);
        int[] Sizes(Tracked part) => part.Addends.Length == 0 ? [Size(part)] : part.Addends;
        ErrorTerm[] absolute = Join(Charged(a), Charged(b));
        return (absolute.Length == 0 ? Unsettled(sum) : sum with { Absolute = absolute }) with
        {
            Addends = Sizes(a).Length + Sizes(b).Length <= 8 ? [.. Sizes(a), .. Sizes(b)] : [],
        };
    }

    private Tracked Multiply(Tracked a, Tracked b)
    {
        double own = IsPowerOfTwo(a) || IsPowerOfTwo(b) ? 0 : IsComplex(a.Value) && IsComplex(b.Value) ? 3 : 1;
        var product = new Tracked(_list.Emit(Operation.Multiply, a.Value, b.Value), a.Relative + b.Relative + own)
        {
            Sign = a.Value == b.Value && !IsComplex(a.Value) ? 1 : a.Sign * b.Sign,
            MayBeZero = a.MayBeZero || b.MayBeZero,
        };
        if (a.IsSettled && b.IsSettled)
        {
            return Settled(Absorbed(product, a, b), a.Decades + b.Decades);
        }

        (a, b) = a.IsSettled ? (b, a) : (a, b);
        if (NumberOf(b.Value) is { } factor)
        {
            return Unsettled(product, Scaled(a.Absolute, Math.Abs(factor)));
        }

        // The product of the two errors matters where both values are noise.
        int reach = b.IsSettled ? Size(b) : Plus(Size(b), Times(Unit, Sum(b.Absolute)));
        return a.Value == b.Value
            ? Unsettled(product, new ErrorTerm(2, Times(Sum(a.Absolute), reach)))
            : Unsettled(product, [new(1, Times(Sum(a.Absolute), reach)), new(1, Times(Sum(b.Absolute), Size(a)))]);
    }

    private Tracked Divide(Tracked a, Tracked b)
    {
        // A steady divisor may be replaced by its reciprocal.
        double own = IsPowerOfTwo(b) ? 0 : IsComplex(b.Value) ? 7 : _list.StageOf(b.Value) < _list.StageOf(a.Value) ? 2 : 1;
        var quotient = new Tracked(_list.Emit(Operation.Divide, a.Value, b.Value), a.Relative + b.Relative + own)
        {
            Sign = a.Sign * b.Sign,
            MayBeZero = a.MayBeZero,
        };
        if (a.IsSettled && b.IsSettled)
        {
            quotient = Settled(Absorbed(quotient, a, b), a.Decades + b.Decades);
            return b.MayBeZero ? Provided(Less(_list.Literal(0), Size(b)), quotient) : quotient;
        }

        if (NumberOf(b.Value) is { } divisor)
        {
            return Unsettled(quotient, Scaled(a.Absolute, 1 / Math.Abs(divisor)));
        }

        int spread = Plus(Sum(a.Absolute), Times(Sum(b.Absolute), Size(quotient)));
        quotient = Unsettled(quotient, new ErrorTerm(Slack(b), Over(spread, Size(b))));
        return b.IsSettled ? quotient : Provided(IsSmall(Total(b), Size(b)), quotient);
    }

    /// <summary>The roundings of an input's only product are those of a slightly different input, which its conditioning covers.</summary>
    private Tracked Absorbed(Tracked product, Tracked a, Tracked b) =>
        _isOfValue && (a.CarriesInput || b.CarriesInput) && product.Relative <= MostAbsorbed
            ? product with { Relative = 0, CarriesInput = true }
            : product;

    private Tracked Select(Step condition, Tracked then, Tracked otherwise)
    {
        (Tracked a, Tracked b) = (Ordered(_tracked[condition.Left]!), Ordered(_tracked[condition.Right]!));
        Tracked chosen = Choose(_list.Emit(condition.Operation, a.Value, b.Value), then, otherwise);
        return a.IsExact && b.IsExact ? chosen : Provided(AreApart(a, b), chosen);
    }

    private Tracked Choose(int condition, Tracked then, Tracked otherwise)
    {
        var chosen = new Tracked(_list.Emit(new Step(Operation.Select, then.Value, otherwise.Value, condition)), 0)
        {
            Sign = then.Sign == otherwise.Sign ? then.Sign : 0,
            MayBeZero = then.MayBeZero || otherwise.MayBeZero,
            Decades = Math.Max(then.Decades, otherwise.Decades),
        };
        return then.IsSettled && otherwise.IsSettled
            ? chosen with { Relative = Math.Max(then.Relative, otherwise.Relative) }
            : chosen with { Absolute = [new(1, _list.Select(condition, Sum(Terms(then)), Sum(Terms(otherwise))))], MayBeZero = true };
    }

    private Tracked Extreme(Tracked a, Tracked b, Operation operation)
    {
        int side = operation == Operation.Max ? 1 : -1;
        Tracked chosen = operation == Operation.Max ? Choose(Less(a.Value, b.Value), b, a) : Choose(Less(a.Value, b.Value), a, b);
        chosen = a.Sign == side || b.Sign == side ? chosen with { Sign = side } : chosen;
        return chosen.IsSettled
            ? chosen
            : chosen with { Absolute = [new(1, _list.Select(AreApart(a, b), Sum(chosen.Absolute), Plus(Total(a), Total(b))))] };
    }

    /// <summary>The condition that two values differ by more than their errors, or are both exactly 0.</summary>
    private int AreApart(Tracked a, Tracked b) => _list.Emit(
        a.IsSettled && b.IsSettled ? Operation.LessOrEqual : Operation.Less,
        Times(2 * Unit, Sum(Join(Terms(a), Terms(b)))),
        Size(_list.Emit(Operation.Subtract, a.Value, b.Value)));

    private Tracked Mod(Tracked a, Tracked b)
    {
        var rest = new Tracked(_list.Emit(Operation.Mod, a.Value, b.Value), 1) { Sign = b.Sign };
        if (a.IsExact && b.IsExact && !_standard.IsWide)
        {
            return Unsettled(rest);
        }

        int error = Plus(Total(a), Times(Total(b), Plus(Over(Size(a), Size(b)), _list.Literal(1))));
        int toJump = _list.Emit(Operation.Subtract, Size(b), Size(rest));
        return Provided(IsSmall(error, Size(rest)), Provided(IsSmall(error, toJump), Unsettled(rest, new ErrorTerm(1, error))));
    }

    /// <summary>The value as a real one, which it must be to have an order.</summary>
    private Tracked Ordered(Tracked value) => !IsComplex(value.Value) ? value : Provided(
        _list.Emit(Operation.Equal, Size(_list.Emit(Operation.ImaginaryPart, value.Value)), _list.Literal(0)),
        value with { Value = _list.Emit(Operation.RealPart, value.Value) });

    /// <summary>By how much a division by this value's size may fall short of one by its modulus.</summary>
    private double Slack(Tracked divisor) => IsComplex(divisor.Value) ? 1 / LeastModulus : 1;

    private static ErrorTerm[] Scaled(ErrorTerm[] terms, double factor) =>
        [.. terms.Select(term => term with { Scale = term.Scale * factor })];

    private bool IsPowerOfTwo(Tracked value) =>
        _list.Steps[value.Value] is { Operation: Operation.Number } number && value.IsExact &&
            double.IsPow2(Math.Abs(_list.Numbers[number.Left].Value.ToDouble()));
}
