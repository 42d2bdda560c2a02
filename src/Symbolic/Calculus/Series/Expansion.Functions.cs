namespace PsSymbolic.Symbolic;

internal sealed partial class Expansion
{
    private Series<Fraction> OfPower(Expr value, Expr exponent)
    {
        if (Varying(exponent) is { } varying)
        {
            return Exp(varying * Log(value));
        }

        Fraction power = _space.Of(exponent);
        Series<Fraction> series = Of(value);
        if (power.IsZero || (power is { IsNumber: true, Scale.Sign: > 0 } && power.Scale != 2 && Valuation(value, series) is null))
        {
            return Constant(power.IsZero ? 1 : 0);
        }

        if (power is { IsNumber: true, Scale.IsInteger: true })
        {
            return (power.Scale.Sign < 0 ? Divisor(value) : series).Pow(int.CreateSaturating(power.Scale.Numerator));
        }

        int lead = Divisor(value).Valuation(), orders = WholeOrder(power * lead);
        bool isBelow = ArrivesFromBelow(value, isSquareRoot: power.IsNumber && power.Scale.Denominator == 2);
        Fraction first = _space.Pow(series[lead], power) * (isBelow ? _space.Exp(-FullTurn * power) : 1);
        return series.Shift(-lead).Pow(power, first).Shift(orders);
    }

    private Series<Fraction> OfFunction(FunctionKind kind, Expr argument)
    {
        Series<Fraction> x = Of(argument);
        IsOnlyAlongLine |= kind == FunctionKind.Abs;
        return kind switch
        {
            FunctionKind.Exp => Exp(x),
            FunctionKind.Ln => Log(argument),
            FunctionKind.Abs => x * SignNearby(argument),
            FunctionKind.Sin => SinCos(argument).Sin,
            FunctionKind.Cos => SinCos(argument).Cos,
            FunctionKind.Tan => Of(Expr.Sin(argument) / Expr.Cos(argument)),
            FunctionKind.Sinh => Of((Expr.Exp(argument) - Expr.Exp(-argument)) / 2),
            FunctionKind.Cosh => Of((Expr.Exp(argument) + Expr.Exp(-argument)) / 2),
            _ => Atan(argument),
        };
    }

    private static int WholeOrder(Fraction order) =>
        order is { IsNumber: true, Scale.IsInteger: true }
            ? int.CreateSaturating(order.Scale.Numerator)
            : throw new ObstacleException(order.IsNumber ? int.CreateSaturating(order.Scale.Denominator) : 0);

    private Series<Fraction> Log(Expr argument)
    {
        if (Varying(argument) is not { } series)
        {
            return Constant(_space.Log(_space.Of(argument)));
        }

        int lead = Divisor(argument).Valuation();
        Fraction first = _space.Log(series[lead]) - (ArrivesFromBelow(argument) ? FullTurn : 0);
        Series<Fraction> unit = series.Shift(-lead).Between(0);
        return (unit.Derivative() / unit).Integral(first + (lead == 0 ? Fraction.Zero : lead * LogOfStep.Value));
    }

    // exp(c + k ln h + …) is hᵏ·exp(c + …).
    private Series<Fraction> Exp(Series<Fraction> x)
    {
        if (x.FirstOrder(-1) is not null)
        {
            throw new ObstacleException(0);
        }

        Fraction slope = UsedLogarithm ? Derivative.Of(x[0], LogOfStep) : Fraction.Zero;
        Fraction constant = slope.IsZero ? x[0] : x[0] - (slope * LogOfStep.Value);
        int orders = WholeOrder(slope);
        return x.Exp(_space.Exp(constant)).Shift(orders);
    }

    private (Series<Fraction> Sin, Series<Fraction> Cos) SinCos(Expr argument)
    {
        Series<Fraction> x = Of(argument);
        if (!IsUnbounded(x))
        {
            (Fraction sin, Fraction cos) = _space.SinCos(x[0]);
            return x.SinCos(sin, cos);
        }

        if (!AllowsOscillation || !_space.Signs.Of(_space.Of(argument)).IsWithin(Sign.Real))
        {
            throw new ObstacleException(0);
        }

        (Fraction Sin, Fraction Cos) bounded = _space.SinCos(_space.Of(argument));
        return (Constant(bounded.Sin), Constant(bounded.Cos));
    }

    private Series<Fraction> Atan(Expr argument)
    {
        Series<Fraction> x = Of(argument), square = Divisor(1 + Expr.Pow(argument, 2));
        if (x.FirstOrder(-1) is null && (IsUnbounded(x) || square[0].Vanishes()))
        {
            throw new NotComputableException($"The engine cannot expand atan({argument}) there.");
        }

        // The cuts run from ±i outwards, where 1 + x² is negative. Far out the value is ±π/2, by the side of the imaginary axis.
        Fraction first;
        if (IsUnbounded(x))
        {
            int side = AxisOf(argument) == Axis.Real ? 0 : SideOfRealAxis(I * argument, x.Start) ?? 0;
            UsedSide = true;
            first = _space.Pi / 2 * (side != 0 ? side : SignNearby(AxisOf(argument) == Axis.Imaginary ? -I * argument : argument));
        }
        else
        {
            first = _space.Atan(x[0]) - (ArrivesFromBelow(1 + Expr.Pow(argument, 2)) ? _space.Pi * SideOf(x[0]) : 0);
        }

        return (x.Derivative() / square).Integral(first);
    }

    private int SideOf(Fraction imaginary) => _space.Signs.OfImaginaryPart(imaginary) is var sign && sign.IsStrict()
        ? (sign == Sign.Positive ? 1 : -1)
        : throw Infinities.UnknownSign(imaginary / _space.Of(I));

    private bool IsUnbounded(Series<Fraction> x) => x.FirstOrder(-1) is not null || (UsedLogarithm && x[0].DependsOn(LogOfStep));
}
