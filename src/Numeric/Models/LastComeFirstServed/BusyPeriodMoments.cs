namespace PsSymbolic.Numeric;

/// <summary>The moments of a busy period that starts with a given service time, or with a random one from a band.</summary>
internal static class BusyPeriodMoments
{
    /// <summary>A moment, or the variance for the order 0. A band of no width is one job.</summary>
    public static Estimate Of(LaplaceExponent exponent, SizeBand band, int order)
    {
        int power = order == 0 ? 2 : order;
        if (exponent.Load >= 1 || !exponent.ServiceTimes.HasMoment(power))
        {
            return Estimate.Exact(double.PositiveInfinity);
        }

        // Times are in mean service times. With the first job's variance for its second moment, that of the period is its variance.
        double unit = exponent.MeanService;
        JobSizes law = exponent.ServiceTimes, scaled = law.Over(unit);
        Estimate Known(double value) => Estimate.Rounded(value, power * law.Precision);
        Estimate UpTo(int j, double size) =>
            Known(size >= law.Greatest ? scaled.Moment(j) : law.PartialMoment(j, size) / Math.Pow(unit, j));
        Estimate Beyond(int j, double size) => law.UpperMoment(j, size, closely: true) / Math.Pow(unit, j);
        Estimate Own(int j) => band.Above == band.UpTo ? Estimate.Rounded(Math.Pow(band.UpTo / unit, j), j * Estimate.Epsilon)
            : (band.Above > unit && band.UpTo >= law.Greatest ? Beyond(j, band.Above) : UpTo(j, band.UpTo) - UpTo(j, band.Above))
                / (Known(law.Tail(band.Above)) - Known(law.Tail(band.UpTo)));
        Estimate[] own = [.. Enumerable.Range(1, power).Select(Own)];
        own[^1] = order > 0
            ? own[^1]
            : band.Above == band.UpTo ? default : band == SizeBand.All ? scaled.Variance : own[1] - own[0] * own[0];

        // Every term is positive, and linear in the first job's moments, so the formula carries their errors too.
        double[] shared = [exponent.Load, exponent.Idle, .. Enumerable.Range(2, power - 1).Select(scaled.Moment), 0];
        Symbolic.Interpreter formula = WaitingFormula.Compile(power, (series, _, first) => [series.BusyMoment(power, first)], power);
        double moment = formula.At([.. shared, .. own.Select(one => one.Value)]);
        double error = formula.At([.. shared, .. own.Select(one => one.Error)]);
        double precision = error / moment + power * (2 * exponent.IdlePrecision + law.Precision + 4 * Estimate.Epsilon);
        return WaitingFormula.Finite(law, moment * Math.Pow(unit, power), precision, "series of the busy-period equation");
    }
}
