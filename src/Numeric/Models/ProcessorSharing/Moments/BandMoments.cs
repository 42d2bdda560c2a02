using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>The moments of the sojourn time at one service time, or their integral over an octave of the size law.</summary>
internal sealed class BandMoments(SharingModel model, double tolerance)
{
    private const int MostTerms = 1 << 14;

    /// <summary>The share of the tolerance for one of the several bands that count in a sum.</summary>
    private const double BandShare = 1.0 / 8;

    // For short jobs and for long ones.
    private static readonly Interpreter?[] Formulas = new Interpreter?[2];

    /// <summary>Φ(0): in overload a long job is slowed ever more, at this rate.</summary>
    public double Growth { get; } = model.Exponent.Load > 1 ? model.Exponent.Root(0).Point.Real : 0;

    /// <summary>The refusal of a moment too large for a double.</summary>
    public static LimitExceededException Overflow() =>
        new("A moment of the sojourn time is finite but past the limit of 1e308 for a number. Ask for a lower order, or use larger units.");

    /// <summary>A band's part of a moment, and that moment over uᵏ at the band's top.</summary>
    /// <param name="moment">The moment.</param>
    /// <param name="band">The service times.</param>
    /// <param name="total">The size of the sum that this is a part of.</param>
    /// <param name="cancellation">Stops the work.</param>
    public (Estimate Sum, Estimate Ratio) Integrate(JobMoment moment, MomentBand band, double total, CancellationToken cancellation)
    {
        if (moment.Order * Growth * band.Top > 700)
        {
            throw Overflow();
        }

        (Estimate Sum, Estimate Ratio) best = (new Estimate(0, double.PositiveInfinity, ""), default);
        Approximation<MomentBand> Try(MomentBand next, double before)
        {
            var inversion = new BandInversion(model, next, moment.Order, Growth, cancellation);
            (Estimate sum, Estimate ratio) = Sum(moment, inversion, next.Top);
            WorkLog.Add("inverted moment series", inversion.Terms, "terms");
            best = best.Sum.Error < sum.Error ? best : (sum, ratio);

            // An error that a doubling has not halved is round-off, unless a kink close by is still to be resolved.
            double stalled = !next.IsSingle || !BandInversion.HasKinks(model.Law) ? 0.5
                : next.Period == MomentBand.ShortPeriod ? 0.9 : double.PositiveInfinity;
            ErrorParts errors = sum.Error >= stalled * before ? new(RoundOff: sum.Error) : new(Truncation: sum.Error);
            bool suffices = !(sum.Error > BandShare * tolerance * Math.Max(Math.Abs(sum.Value), total / 4));
            return new(next, errors, suffices, source =>
                2 * inversion.Terms > MostTerms * next.Period / MomentBand.ShortPeriod ? null
                : source == ErrorSource.Truncation ? Try(next with { Level = next.Level + 1 }, sum.Error)
                : next.Period > MomentBand.ShortPeriod ? null
                : Try(next with { Period = 4 * next.Period, Level = next.Level - 1 }, double.PositiveInfinity));
        }

        Refinement.Run(Try(band, double.PositiveInfinity));
        return (best.Sum.Widened((model.Law.Precision + LoadRounding(moment, band)) * Math.Abs(best.Sum.Value)), best.Ratio);
    }

    // The relative error that the rounding of the load causes. A job with others found feels the load only as far as it is slowed.
    private double LoadRounding(JobMoment moment, MomentBand band)
    {
        double idle = Math.Abs(model.Exponent.Idle);
        double felt = model.IsStationary ? 1 : Math.Min(1, 2 * idle * (1 + model.ArrivalRate * band.Top)) + Growth * band.Top;
        return idle == 0 ? 0 : Margins.FirstOrder * moment.Order * felt * model.Exponent.IdlePrecision;
    }

    private (Estimate Sum, Estimate Ratio) Sum(JobMoment moment, BandInversion inversion, double top)
    {
        // The unit of time of the values, over the top.
        double unit = moment.Centre is null && model.IsStationary ? MomentTransform.Slowdown(model.Exponent) : 1;
        Estimate[] values = model.IsStationary && moment.Centre is not null
            ? Array.ConvertAll(inversion.Invert(MomentTransform.StationaryVariance), row => row[0])
            : moment.Centre is not null || moment.Order == 1 ? ByCumulants(inversion, top, moment.Centre)
            : BySeries(inversion, moment.Order, unit);
        double sum = 0, error = 0, scale = Math.Pow(unit * top, moment.Order);
        for (int j = 0; j < values.Length; j++)
        {
            sum += scale * inversion.Jobs[j].Weight * values[j].Value;
            error += scale * Math.Abs(inversion.Jobs[j].Weight) * values[j].Error;
        }

        double last = Math.Pow(unit * top / inversion.Jobs[^1].Position, moment.Order);
        return (new Estimate(sum, error, ""), new Estimate(last * values[^1].Value, last * values[^1].Error, ""));
    }

    // The mean for each job that finds others, or its mean square distance from a centre.
    private Estimate[] ByCumulants(BandInversion inversion, double top, double? centre)
    {
        bool isLong = inversion.IsLong;
        Interpreter formulas = Formulas[isLong ? 1 : 0] ??= new(SharingMomentForms.MeanAndVariance(isLong), SharingMomentForms.Job);
        Estimate[][] rows = inversion.Invert(isLong ? MomentTransform.LongDeviations : MomentTransform.ShortDeviations);
        var moments = new Estimate[rows.Length];
        Span<double> found = stackalloc double[6];
        for (int j = 0; j < rows.Length; j++)
        {
            (Estimate[] g, double service) = (rows[j], inversion.Jobs[j].Position / top);
            formulas.Evaluate([g[0].Value, g[1].Value, g[2].Value, service, model.Found, model.Exponent.Load, model.Exponent.Idle], found);
            var mean = new Estimate(found[0], Math.Abs(found[2]) * g[0].Error + 8 * Estimate.Epsilon * found[0], "");
            double error = Math.Abs(found[3]) * g[0].Error + Math.Abs(found[4]) * g[1].Error + Math.Abs(found[5]) * g[2].Error;
            double distance = centre is null or JobMoment.OwnMean ? 0 : mean.Value - centre.Value / top;
            double square = found[1] + distance * distance;
            moments[j] = centre is null
                ? mean
                : new Estimate(square, error + 2 * Math.Abs(distance) * mean.Error + 8 * Estimate.Epsilon * Math.Abs(square), "");
        }

        return moments;
    }

    private Estimate[] BySeries(BandInversion inversion, int order, double unit)
    {
        Estimate[][] main = inversion.Series(model.IsStationary ? MomentTransform.Stationary : MomentTransform.Alone, order, unit);
        bool complement = inversion.OutlastsOthers;
        Estimate[][]? shared =
            model.Found == 0 ? null : inversion.Series(complement ? MomentTransform.SharedComplement : MomentTransform.Shared, order, unit);
        double factor = IncompleteGamma.Factorial(order) * (order % 2 == 0 ? 1 : -1);
        var moments = new Estimate[main.Length];
        for (int j = 0; j < moments.Length; j++)
        {
            Estimate coefficient = ErrorSeries.LastOfSojourn(
                ErrorSeries.After(1, main[j]), shared is null ? null : ErrorSeries.After(complement ? 0 : 1, shared[j]), model.Found);
            moments[j] = factor * coefficient;
        }

        return moments;
    }
}
