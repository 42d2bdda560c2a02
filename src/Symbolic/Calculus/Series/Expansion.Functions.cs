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

        int lead = Branching(value);
        return series.Shift(-lead).Pow(power, _space.Pow(series[lead], power)).Shift(WholeOrder(power * lead));
    }

    private Series<Fraction> OfFunction(FunctionKind kind, Expr argument)
    {
        Series<Fraction> x = Of(argument);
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

    // The first order of what is under a root or logarithm. Only c·(x − a) with c > 0 has the same branch from every side.
    private int Branching(Expr argument)
    {
        Series<Fraction> series = Divisor(argument);
        int lead = series.Valuation();
        Sign sign = _space.Signs.Of(series[lead]);
        UsedSide |= lead != 0 && (lead != Ramification || sign != Sign.Positive);
        if (sign == Sign.Negative)
        {
            IsOnCut = true;
            RequireReal(series, lead);
        }

        return lead;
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

        int lead = Branching(argument);
        Series<Fraction> unit = series.Shift(-lead).Between(0);
        return (unit.Derivative() / unit).Integral(_space.Log(series[lead]) + (lead == 0 ? Fraction.Zero : lead * LogOfStep.Value));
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
        if (x.FirstOrder(-1) is null && (IsUnbounded(x) || square[0].IsZero))
        {
            throw new NotComputableException($"The engine cannot expand atan({argument}) there.");
        }

        return (x.Derivative() / square).Integral(IsUnbounded(x) ? _space.Pi * SignNearby(argument) / 2 : _space.Atan(x[0]));
    }

    private bool IsUnbounded(Series<Fraction> x) => x.FirstOrder(-1) is not null || (UsedLogarithm && x[0].DependsOn(LogOfStep));
}
