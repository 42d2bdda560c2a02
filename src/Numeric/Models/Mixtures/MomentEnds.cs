namespace PsSymbolic.Numeric;

/// <summary>
/// What the least or the greatest sizes add to a moment. There the moment for one size goes as a whole power of the size, and the law
/// says whether that power has a finite mean: 1/size, as in the slowdown under FCFS, has none for exponential sizes.
/// </summary>
internal static class MomentEnds
{
    /// <summary>A measured power this near a whole one is taken for it.</summary>
    private const double Settled = 0.01;

    /// <summary>The integral over an end. Its error is infinite if the end must be cut further to tell.</summary>
    public static Estimate Integrate(JobSizes law, SizeInterval end, int order, Func<double[], Estimate[]> moments)
    {
        // The far size lies twelve decades out, or where all but 1e-12 of the end's jobs lie behind, if its powers stay in range.
        bool isUpper = end.From > 0;
        double near = isUpper ? Math.BitIncrement(end.From) : end.To, step = isUpper ? 2 : 0.5, far = near * step;
        for (int octave = 0; octave < Math.Min(40, 200 / order) && !(isUpper && law.Tail(far) < 1e-12 * end.Mass); octave++)
        {
            far *= step;
        }

        double[] sizes = [near, Math.Sqrt(near) * Math.Sqrt(far), far / step, far];
        Estimate[] values = moments(sizes);
        if (Array.Exists(values, value => double.IsInfinity(value.Value)))
        {
            return Estimate.Exact(double.PositiveInfinity);
        }

        double growth = values[3].Value > 0 && values[2].Value > 0 ? Math.Log2(values[3].Value / values[2].Value) : 0;
        int power = (int)Math.Clamp(Math.Ceiling(growth - Settled), 0, 2 * order);
        Estimate weight = power == 0 ? Estimate.Exact(end.Mass)
            : !isUpper ? InverseMoment(law, end, power)
            : law.HasMoment(power) ? law.UpperMoment(power, end.From, closely: true) / Math.Pow(near, power)
            : Estimate.Exact(double.PositiveInfinity);
        if (!double.IsFinite(weight.Value + weight.Error) || growth > power + Settled)
        {
            bool diverges = double.IsInfinity(weight.Value) && growth > power - Settled && (!isUpper || !law.HasMoment(power));
            return diverges ? weight : Estimate.Unknown;
        }

        // What is left beside the power lies within its range over these sizes, which is doubled for what lies between them.
        Estimate[] rests = [.. values.Zip(sizes, (value, size) => value / Math.Pow(size / near, isUpper ? power : -power))];
        (double least, double most) = (rests.Min(rest => rest.Value - rest.Error), rests.Max(rest => rest.Value + rest.Error));
        return weight * new Estimate((least + most) / 2, most - least, "");
    }

    // E((To/S)^power; S ≤ To). If P(S ≤ x) goes as x^α, it is the mass times α/(α − power), and α moves from here to its limit at 0.
    private static Estimate InverseMoment(JobSizes law, SizeInterval end, int power)
    {
        double tiny = Math.Max(1e-300, 1e-100 * end.To), here = end.To * law.Density(Math.BitDecrement(end.To)) / end.Mass;
        while (law.Density(tiny) < 1e-290 && tiny < 1e-9 * end.To)
        {
            tiny *= 1e4;
        }

        double limit = law.Density(tiny) < 1e-290 ? double.PositiveInfinity : 1 + Math.Log2(law.Density(2 * tiny) / law.Density(tiny));
        (double first, double last) = (1 / (1 - (power / here)), 1 / (1 - (power / limit)));
        return limit <= power + 1e-9 ? Estimate.Exact(double.PositiveInfinity)
            : here > power ? end.Mass * new Estimate((first + last) / 2, Math.Abs(first - last) + (1e-12 * last * last), "")
            : Estimate.Unknown;
    }
}
