namespace PsSymbolic.Numeric;

/// <summary>The moments of the FCFS sojourn time of a job with a given service time, or of a random one.</summary>
internal static class FirstComeMoments
{
    private const string Method = "closed form";

    private static readonly Estimate Infinite = Estimate.Exact(double.PositiveInfinity);

    public static Estimate Moment(LaplaceExponent exponent, double? service, int order)
    {
        if (!exponent.ServiceTimes.HasMoment(order + 1))
        {
            return Infinite;
        }

        double scaled = WaitingFormula.Compile(order, (series, sizeMoment, own) =>
            [series.FirstComeMoment(order, j => service is not null ? Symbolic.Expr.Pow(own(1), j) : j == 1 ? 1 : sizeMoment(j))])
            .At(Inputs(exponent, service, order));
        double moment = scaled * Math.Pow(exponent.MeanService, order);
        return WaitingFormula.Finite(exponent.ServiceTimes, moment, Precision(exponent, order), Method);
    }

    public static Estimate Variance(LaplaceExponent exponent, double? service)
    {
        if (!exponent.ServiceTimes.HasMoment(3))
        {
            return Infinite;
        }

        double[] inputs = Inputs(exponent, service, 2);
        double wait = WaitingFormula.Compile(2, (series, _, _) => [series.WaitVariance()]).At(inputs);
        Estimate variance =
            WaitingFormula.Finite(
                exponent.ServiceTimes, wait * exponent.MeanService * exponent.MeanService, Precision(exponent, 2), Method);
        return service is null ? variance + exponent.ServiceTimes.Variance : variance;
    }

    private static double Precision(LaplaceExponent exponent, int order) =>
        (order + 1) * (exponent.IdlePrecision + (2 * exponent.ServiceTimes.Precision) + (8 * Estimate.Epsilon));

    // Times are in mean service times.
    private static double[] Inputs(LaplaceExponent exponent, double? service, int order)
    {
        JobSizes law = exponent.ServiceTimes.Over(exponent.MeanService);
        double[] inputs = new double[order + 3];
        (inputs[0], inputs[1], inputs[^1]) = (exponent.Load, exponent.Idle, (service ?? 0) / exponent.MeanService);
        for (int j = 2; j <= order + 1; j++)
        {
            inputs[j] = law.Moment(j);
        }

        return inputs;
    }
}
