namespace PsSymbolic.Symbolic;

// Functions and roots. Each passes on its argument's error times a bound on its slope.
internal sealed partial class ErrorAnalysis
{
    /// <summary>Roundings in a library's function: two units in the last place for a real one, and four for a complex one.</summary>
    private const double RealFunction = 4, ComplexFunction = 8;

    private Tracked Function(Operation operation, Tracked a)
    {
        if (operation == Operation.Atan && IsComplex(a.Value))
        {
            return ComplexAtan(a);
        }

        int place = _list.Emit(operation, a.Value), one = _list.Literal(1);
        bool isReal = !IsComplex(place);
        var value = new Tracked(place, isReal ? RealFunction : ComplexFunction)
        {
            Sign = isReal && operation is Operation.Sqrt or Operation.Exp or Operation.Cosh ? 1 : 0,
        };
        Tracked Sloped(int slope) => Unsettled(value, new ErrorTerm(1, Times(Total(a), slope)));
        switch (operation)
        {
            case Operation.Sqrt:
                value = value with { Relative = (a.Relative / 2) + (isReal ? 1 : 4), MayBeZero = a.MayBeZero };
                return OffCut(a, value: a.IsSettled
                    ? Settled(value, a.Decades / 2)
                    : Unsettled(value, new ErrorTerm(Slack(value) / 2, Over(Sum(a.Absolute), Size(value)))));
            case Operation.Ln:
                // Near 1, only a real logarithm in doubles keeps its relative accuracy.
                double own = isReal && !_standard.IsWide ? 0 : 2;
                ErrorTerm[] spread = [new(a.Relative + own, one), new(Slack(a), Over(Sum(a.Absolute), Size(a)))];
                return OffCut(a, Unsettled(value, spread));
            case Operation.Exp:
                return Near(a, one, Sloped(Size(value)));
            case Operation.Sin or Operation.Cos when isReal:
                return Sloped(one);
            case Operation.Atan:
                return Near(a, Plus(one, Size(a)), Unsettled(value, new ErrorTerm(1, Over(Total(a), Plus(one, Times(Size(a), Size(a)))))));
            case Operation.Tan:
                int secant = Plus(one, Size(value));
                return Provided(IsSmall(Times(Total(a), secant), one), Sloped(Times(secant, secant)));
            default:
                return Provided(IsSmall(Total(a), one), Sloped(Plus(one, Size(value))));
        }
    }

    /// <summary>The value, provided that its argument's error is small beside a size. A relative error alone always is.</summary>
    private Tracked Near(Tracked argument, int size, Tracked value) =>
        argument.IsSettled ? value : Provided(IsSmall(Sum(argument.Absolute), size), value);

    /// <summary>A root or logarithm, provided that its argument's error does not reach 0 or cross the negative real axis.</summary>
    private Tracked OffCut(Tracked argument, Tracked value)
    {
        int zero = _list.Literal(0), distance = Size(argument);
        if (IsComplex(argument.Value))
        {
            // A value that is computed as exactly real is taken to be so.
            int height = Size(_list.Emit(Operation.ImaginaryPart, argument.Value));
            int isBeside = _list.Emit(Operation.And, Less(_list.Emit(Operation.RealPart, argument.Value), zero), Less(zero, height));
            distance = _list.Select(isBeside, height, distance);
        }
        else if (!IsComplex(value.Value) && argument.Sign <= 0)
        {
            value = Provided(_list.Emit(Operation.LessOrEqual, zero, argument.Value), value);
        }

        return argument.IsExact || (argument.IsSettled && !IsComplex(argument.Value))
            ? value
            : Provided(IsSmall(Total(argument), distance), value);
    }

    private Tracked Pow(Tracked a, Tracked b)
    {
        if (_source.Signature.PassesThroughComplex || IsComplex(a.Value) || IsComplex(b.Value))
        {
            return Function(Operation.Exp, Multiply(b, Function(Operation.Ln, a)));
        }

        // A negative base has a real power only if the exponent is whole, which an inexact one is not known to be.
        var power = new Tracked(_list.Emit(Operation.Pow, a.Value, b.Value), RealFunction) { Sign = Math.Max(a.Sign, 0) };
        int ofBase = Times(Size(b), Plus(_list.Literal(a.Relative + (_standard.IsWide ? 1 : 0)), Over(Sum(a.Absolute), Size(a))));
        int spread = Plus(ofBase, Times(Total(b), Size(_list.Emit(Operation.Ln, Size(a)))));
        power = Provided(IsSmall(spread, _list.Literal(1)), Unsettled(power, new ErrorTerm(1, Times(spread, Size(power)))));
        power = b.IsExact || a.Sign > 0 ? power : Provided(Less(_list.Literal(0), a.Value), power);
        return a.IsSettled ? power : Provided(IsSmall(Total(a), Size(a)), power);
    }

    // The logarithmic slope of a remainder is at most 1, and at most 1/|x| for a negative x.
    private Tracked Remainder(Tracked a, Tracked order)
    {
        a = Ordered(a);
        double roundings = ExpRemainder.Roundings((int)_list.Numbers[_list.Steps[order.Value].Left].Value.Numerator);
        var value = new Tracked(_list.Emit(Operation.Remainder, a.Value, order.Value), roundings) { Sign = 1 };
        int one = _list.Literal(1), scale = a.Sign > 0 ? one : _list.Select(Less(a.Value, _list.Literal(-1)), Size(a), one);
        return Near(a, scale, Unsettled(value, new ErrorTerm(1, Times(a.Sign > 0 ? Total(a) : Over(Total(a), scale), Size(value)))));
    }

    // atan z = (i/2)(ln(1 − iz) − ln(1 + iz)).
    private Tracked ComplexAtan(Tracked a)
    {
        Tracked Number(int value) => Constant(_list.Number(new Number(value)));
        Tracked i = Function(Operation.Sqrt, Number(-1)), turned = Multiply(i, a);
        Tracked Log(Operation side) => Function(Operation.Ln, Add(Number(1), turned, side));
        return Multiply(Divide(i, Number(2)), Add(Log(Operation.Subtract), Log(Operation.Add), Operation.Subtract));
    }

    /// <summary>A polynomial of degree n has a root within n·|p(r)/p′(r)| of any r.</summary>
    private Tracked Root(Step step)
    {
        Tracked[] coefficients = Array.ConvertAll(_source.Polynomials[step.Left], place => _tracked[place]!);
        var root = new Tracked(_list.Root(Array.ConvertAll(coefficients, term => term.Value), step.Right), 0) { Absolute = [Underflow] };
        Tracked value = coefficients[^1], slope = value;
        for (int k = coefficients.Length - 2; k >= 0; k--)
        {
            slope = k == coefficients.Length - 2 ? value : Add(Multiply(slope, root), value);
            value = Add(Multiply(value, root), coefficients[k]);
        }

        int residual = Plus(Times(1 / Unit, Size(value)), Total(value));
        var reach = new ErrorTerm((coefficients.Length - 1) * Slack(slope), Over(residual, Size(slope)));
        return Provided(IsSmall(Total(slope), Size(slope)), Unsettled(root, reach));
    }
}
