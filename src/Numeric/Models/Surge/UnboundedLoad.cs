namespace PsSymbolic.Numeric;

/// <summary>
/// If arrivals outrun services by ever more, the queue N grows faster than the time, and a job's whole future service ∫ dt/N may be
/// finite. A job that falls far enough behind then never ends, and its moments are infinite, however rare that is.
/// </summary>
internal static class UnboundedLoad
{
    private const int Probes = 16;

    /// <summary>Whether the excess of arrivals goes on rising at times far beyond any that a formula names.</summary>
    public static bool Rises(SurgeModel model)
    {
        double Excess(double time) => Enumerable.Range(1, Probes).Select(probe => time * Math.Sqrt(probe))
            .Average(far => model.ArrivalRate.FarValue(far) - model.ServiceRate.FarValue(far));
        (double near, double middle, double far) = (Excess(1e15), Excess(1e30), Excess(1e60));
        return double.IsPositiveInfinity(far) || (near > 0 && middle > 1.5 * near && far > 1.5 * middle);
    }
}
