namespace PsSymbolic.Numeric;

/// <summary>The moments of the processor-sharing sojourn time, for a given service time or mixed over all.</summary>
internal sealed class SojournMoments(SharingModel model, double tolerance)
{
    private const int MostTerms = 1 << 14;
    private const string Method = "inverted moment series";

    // Stands for the stationary variance where an order is asked for.
    private const int Spread = 0;

    private double Idle => model.Exponent.Idle;

    // In overload a long job is slowed ever more, at the rate Φ(0).
    private double Growth { get; } = model.Exponent.Load > 1 ? model.Exponent.Root(0).Point.Real : 0;

    public Estimate Moment(int order, double service, CancellationToken cancellation) => model.IsStationary && order == 1
        ? Scaled(service, 1)
        : Conditioned(Integrate(order, service, single: true, 0, 0, cancellation).Sum, order);

    public Estimate Variance(double service, CancellationToken cancellation) => model.IsStationary
        ? Conditioned(Integrate(Spread, service, single: true, 0, 0, cancellation).Sum, 2)
        : Central(Moment(1, service, cancellation), Moment(2, service, cancellation));

    public Estimate Moment(int order, CancellationToken cancellation)
    {
        double raw = model.Law.Moment(order);
        if (!model.Law.HasMoment(order) || (Idle < 0 && order * Growth >= -model.Law.Abscissa))
        {
            return new Estimate(double.PositiveInfinity, 0, "exact");
        }

        if (Idle == 0 && model.Law.Abscissa == 0)
        {
            throw new NotComputableException(
                "At a load of exactly 1 with heavy-tailed sizes, the moments of a random job's sojourn time cannot be computed. " +
                "Give the job's size.");
        }

        Estimate leading = model.IsStationary ? Scaled(raw, order) : default;
        return model.IsStationary && order == 1
            ? leading
            : Conditioned(Mix(model.IsStationary && order == 2 ? Spread : order, leading, cancellation), order);
    }

    public Estimate Variance(CancellationToken cancellation)
    {
        if (!model.IsStationary)
        {
            return Central(Moment(1, cancellation), Moment(2, cancellation));
        }

        double square = model.Law.Moment(2), mean = model.Exponent.MeanService;
        return !model.Law.HasMoment(2)
            ? new Estimate(square, 0, "exact")
            : Conditioned(Mix(Spread, new Estimate((square - mean * mean) / (Idle * Idle), Scaled(square, 2).Error, ""), cancellation), 2);
    }

    private static Estimate Central(Estimate mean, Estimate square) => double.IsPositiveInfinity(square.Value)
        ? square
        : new Estimate(square.Value - mean.Value * mean.Value, square.Error + 2 * mean.Value * mean.Error, Method);

    private static Estimate Finite(Estimate moment) => double.IsFinite(moment.Value + moment.Error) ? moment : throw Overflow();

    private static LimitExceededException Overflow() =>
        new("A moment of the sojourn time is finite but past the limit of 1e308 for a number. Ask for a lower order, or use larger units.");

    // The mean is u/(1 − ρ), and its powers lead the higher moments as u grows.
    private Estimate Scaled(double power, int order)
    {
        double value = power / Math.Pow(Idle, order);
        return Finite(new Estimate(value, value * order * (model.Law.Precision + model.Exponent.IdlePrecision), "exact"));
    }

    private Estimate Conditioned(Estimate moment, int order) =>
        Finite(new Estimate(moment.Value, moment.Error + Math.Abs(moment.Value) * 2 * order * model.IdlePrecision, Method));

    // Adds octaves of sizes, up and down from the mean, until what is left of the law cannot matter. Only the excess over
    // the leading power is integrated, since that dies out even where the moment barely converges.
    private Estimate Mix(int order, Estimate leading, CancellationToken cancellation)
    {
        JobSizes law = model.Law;
        int power = order == Spread ? 2 : order;
        double raw = law.Moment(power), before = 0, start = Math.Min(2 * law.Mean, law.Greatest * (1 + 4 * Estimate.Epsilon));

        // Only a heavy tail needs that with others found, where the leading power would cancel in heavy traffic.
        double slowdown = model.IsStationary || (Idle > 0 && law.Abscissa == 0) ? 1 / Idle : 0;
        (double value, double error, _) = model.IsStationary || slowdown == 0 ? leading : Scaled(raw, order);

        (double Part, double Ratio) Add(double top)
        {
            (Estimate part, double ratio) = Integrate(order, top, single: false, slowdown, Math.Abs(value), cancellation);
            (value, error) = (value + part.Value, error + part.Error);
            return (Math.Abs(part.Value), ratio);
        }

        for (double top = start; ; top *= 2)
        {
            (double part, double ratio) = Add(top);
            double beyond = Math.Max(raw - law.PartialMoment(power, top), law.Precision * raw), left = ratio * beyond;
            if (slowdown == 0)
            {
                // With a light tail the parts fall faster than geometrically once they fall at all.
                left = part <= before / 4 && beyond < 1e-13 * raw ? part : double.PositiveInfinity;
            }

            if (top >= law.Greatest || left <= tolerance / 100 * Math.Abs(value) || !double.IsFinite(value) || top > 1e60 * start)
            {
                error += top >= law.Greatest ? 0 : 2 * left;
                break;
            }

            before = part;
        }

        // Smaller jobs are slowed by no more than the others present, whose moments bound the ratio.
        double crowd = model.IsStationary
            ? IncompleteGamma.Factorial(power) * Math.Pow(slowdown, power)
            : Math.Pow(2.0 * (model.Found + power) + slowdown, power);
        crowd *= order == Spread ? model.Exponent.Load / 2 : 1;
        for (double top = start / 2; top >= law.Least; top /= 2)
        {
            double left = crowd * law.PartialMoment(power, top);
            if (!(left > tolerance / 100 * Math.Abs(value)) && (model.IsStationary || model.LoadBelow(top) < 0.25))
            {
                error += left;
                break;
            }

            if (!SizeBand.IsEmpty(law, top))
            {
                Add(top);
            }
        }

        return new Estimate(value, error, Method);
    }

    // One band's part of the moment less (slowdown · u)ᵏ, and that excess over uᵏ at the band's top.
    private (Estimate Sum, double Ratio) Integrate(
        int order, double top, bool single, double slowdown, double total, CancellationToken cancellation)
    {
        int power = order == Spread ? 2 : order;
        double before = double.PositiveInfinity;
        if (power * Growth * top > 700)
        {
            throw Overflow();
        }

        for (int level = 0; ; level++)
        {
            var band = new BandCoefficients(model, top, single, power, level, Growth, cancellation);
            Estimate[] values = order == Spread ? band.Variance() : Moments(band, order, slowdown);
            double sum = 0, error = 0, unit = Math.Pow(band.Unit, power);
            for (int j = 0; j < values.Length; j++)
            {
                sum += unit * band.Band.Weights[j] * values[j].Value;
                error += unit * Math.Abs(band.Band.Weights[j]) * values[j].Error;
            }

            // An error that has stopped falling is round-off, unless an atom close by is still to be resolved.
            bool falls = error < before / 2 || (single && (model.Law.HasAtoms || !model.Law.Knots.IsEmpty));
            if (!(error > tolerance / 8 * Math.Max(Math.Abs(sum), total / 4) && falls && 2 * band.Terms <= MostTerms))
            {
                double ratio = Math.Pow(band.Unit / top, power) * (Math.Abs(values[^1].Value) + values[^1].Error);
                return (new Estimate(sum, error, Method), ratio);
            }

            before = error;
        }
    }

    private Estimate[] Moments(BandCoefficients band, int order, double slowdown)
    {
        ErrorSeries[] main = band.Series(order, others: false);
        ErrorSeries[]? others = model.Others is null ? null : band.Series(order, others: true);
        double factor = IncompleteGamma.Factorial(order) * (order % 2 == 0 ? 1 : -1);
        var moments = new Estimate[main.Length];
        for (int j = 0; j < moments.Length; j++)
        {
            Estimate coefficient = ErrorSeries.LastOfQuotient(others?[j], main[j], model.Found);
            double leading = Math.Pow(slowdown * band.ServiceAt(j) / band.Unit, order);
            moments[j] = new Estimate(factor * coefficient.Value - leading, Math.Abs(factor) * coefficient.Error, Method);
        }

        return moments;
    }
}
