using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

// The laws that have a name and a few numbers. Each factory throws InvalidInputException for numbers that make no law with a
// finite mean, and LimitExceededException for a law too narrow, wide or large for double precision.
public abstract partial class JobSizes
{
    private const double ShareSlack = 1e-9;

    /// <summary>
    /// Reads a law such as <c>exp(mean=1)</c>, <c>pareto(shape=2.5, min=0.6)</c> or <c>mix(0.6: exp(rate=3), 0.4: det(2))</c>.
    /// The names are exp, det, erlang, gamma, hyperexp, uniform, pareto, lomax, lognormal, weibull, ph, mix and lst.
    /// </summary>
    /// <exception cref="InvalidInputException">The text is malformed, or its numbers make no law with a finite mean.</exception>
    /// <exception cref="LimitExceededException">The law is too narrow, wide or large for double precision.</exception>
    public static JobSizes Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        JobSizes law = LawReader.Read(LawSyntax.Parse(text));
        law._text = text;
        return law;
    }

    /// <summary>Exponential sizes.</summary>
    /// <exception cref="InvalidInputException">The mean is not above 0.</exception>
    public static JobSizes Exponential(double mean) => InRange(new ExponentialSizes(Require.Positive(mean, "mean size")));

    /// <summary>One size for every job.</summary>
    /// <exception cref="InvalidInputException">The size is not above 0.</exception>
    public static JobSizes Deterministic(double size) => InRange(new DeterministicSizes(Require.Positive(size, "job size")));

    /// <summary>The sum of <paramref name="order"/> exponential stages of equal mean.</summary>
    /// <exception cref="InvalidInputException">The order or the mean is not above 0.</exception>
    public static JobSizes Erlang(int order, double mean) => Gamma(Require.Positive(order, "Erlang order k"), mean);

    /// <summary>Gamma sizes, whose coefficient of variation is 1/√shape.</summary>
    /// <exception cref="InvalidInputException">The shape or the mean is not above 0.</exception>
    /// <exception cref="LimitExceededException">The shape is outside 0.001 to 1e8.</exception>
    public static JobSizes Gamma(double shape, double mean) =>
        shape == 1
            ? Exponential(mean)
            : InRange(new GammaSizes(Within(shape, 1e-3, 1e8, "gamma shape"), Require.Positive(mean, "mean size")));

    /// <summary>A mixture of two exponential laws that bring equal shares of the work.</summary>
    /// <param name="mean">The mean size.</param>
    /// <param name="cv">The coefficient of variation, standard deviation over mean: 1 or more.</param>
    /// <exception cref="InvalidInputException">The mean is not above 0, or the coefficient is below 1.</exception>
    public static JobSizes Hyperexponential(double mean, double cv)
    {
        Require.Positive(mean, "mean size");
        if (Require.Positive(cv, "coefficient of variation cv") < 1)
        {
            throw new InvalidInputException(
                $"A hyperexponential law has a cv of 1 or more, not {Literal(cv)}. For less variable sizes use erlang or gamma.");
        }

        double square = Within(cv, 1, 1e6, "coefficient of variation cv") * cv;
        double rare = 1 / ((square + 1) * (1 + Math.Sqrt((square - 1) / (square + 1))));
        return cv == 1
            ? Exponential(mean)
            : Mixture((1 - rare, Exponential(mean / (2 * (1 - rare)))), (rare, Exponential(mean / (2 * rare))));
    }

    /// <summary>Sizes spread evenly between two bounds.</summary>
    /// <exception cref="InvalidInputException">The least size is negative, or the greatest is below it.</exception>
    public static JobSizes Uniform(double min, double max) =>
        Require.NotNegative(min, "least size min") > Require.Positive(max, "greatest size max")
            ? throw new InvalidInputException($"The greatest size max = {Literal(max)} is below the least, min = {Literal(min)}.")
            : FromCdf([min, max], [0, 1]);

    /// <summary>Pareto sizes: a density in proportion to x^−(shape + 1) between two bounds.</summary>
    /// <exception cref="InvalidInputException">
    /// A number is out of range, or the mean is infinite: a shape up to 1 with no bound.
    /// </exception>
    public static JobSizes Pareto(double shape, double min, double max = double.PositiveInfinity)
    {
        Within(shape, 1e-3, 1e4, "Pareto shape");
        if (!(max > Require.Positive(min, "least size min")))
        {
            throw new InvalidInputException($"The greatest size max = {Literal(max)} must be above the least, min = {Literal(min)}.");
        }

        if (double.IsFinite(max))
        {
            Within(max / min, 1, 1e30, "ratio of max to min");
        }
        else if (shape <= 1)
        {
            throw new InvalidInputException(
                $"A Pareto law of shape {Literal(shape)} has an infinite mean. Give a shape above 1, or a greatest size max.");
        }

        return InRange(new ParetoSizes(shape, min, max));
    }

    /// <summary>Lomax sizes, with the tail (1 + x/scale)^−shape.</summary>
    /// <exception cref="InvalidInputException">The scale is not above 0, or the mean is infinite: a shape up to 1.</exception>
    public static JobSizes Lomax(double shape, double scale) =>
        Within(shape, 0, 1e4, "Lomax shape") <= 1
            ? throw new InvalidInputException($"A Lomax law of shape {Literal(shape)} has an infinite mean. Give a shape above 1.")
            : InRange(new LomaxSizes(shape, Require.Positive(scale, "Lomax scale")));

    /// <summary>Sizes whose logarithm is normal, with the mean <paramref name="mu"/> and the deviation <paramref name="sigma"/>.</summary>
    /// <exception cref="InvalidInputException">mu is not finite, or sigma is not above 0.</exception>
    /// <exception cref="LimitExceededException">sigma is outside 0.0001 to 8.</exception>
    public static JobSizes Lognormal(double mu, double sigma) =>
        double.IsFinite(mu)
            ? InRange(new LognormalSizes(Math.Exp(mu), Within(sigma, 1e-4, 8, "lognormal sigma"), Math.Exp(mu + (sigma * sigma / 2))))
            : throw new InvalidInputException("The lognormal mu must be a finite number.");

    /// <summary>Lognormal sizes with a given mean and coefficient of variation, which is the standard deviation over the mean.</summary>
    /// <exception cref="InvalidInputException">A number is not above 0.</exception>
    /// <exception cref="LimitExceededException">The coefficient is outside 0.0001 to 1e12.</exception>
    public static JobSizes LognormalWithMean(double mean, double cv)
    {
        double square = Within(cv, 1e-4, 1e12, "coefficient of variation cv") * cv;
        return InRange(new LognormalSizes(
            Require.Positive(mean, "mean size") / Math.Sqrt(1 + square), Math.Sqrt(Elementary.LogOnePlus(square)), mean));
    }

    /// <summary>Weibull sizes, with the tail exp(−(x/scale)^shape).</summary>
    /// <exception cref="InvalidInputException">A number is not above 0.</exception>
    /// <exception cref="LimitExceededException">The shape is outside 0.06 to 10,000.</exception>
    public static JobSizes Weibull(double shape, double scale) =>
        shape == 1
            ? Exponential(Require.Positive(scale, "Weibull scale"))
            : InRange(new WeibullSizes(Within(shape, 0.06, 1e4, "Weibull shape"), Require.Positive(scale, "Weibull scale")));

    /// <summary>Sizes drawn from one of several laws, chosen by weights that add up to 1.</summary>
    /// <exception cref="InvalidInputException">A weight is negative, or the weights do not add up to 1.</exception>
    /// <exception cref="LimitExceededException">There are more than 1,000 laws.</exception>
    public static JobSizes Mixture(params IEnumerable<(double Weight, JobSizes Sizes)> parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        List<(double Weight, JobSizes Law)> flat = [];
        double total = 0;
        foreach ((double weight, JobSizes law) in parts)
        {
            ArgumentNullException.ThrowIfNull(law, nameof(parts));
            total += Require.NotNegative(weight, "weight of a law in a mixture");
            foreach ((double share, JobSizes part) in law is MixtureSizes inner ? inner.Parts : [(1, law)])
            {
                if (weight * share > 0)
                {
                    flat.Add((weight * share, part));
                }
            }
        }

        if (!(Math.Abs(total - 1) <= ShareSlack))
        {
            throw new InvalidInputException(
                $"The weights of a mixture must add up to 1, but they add up to {Require.Show(total)}. Fractions such as 1/3 are exact.");
        }

        double scale = Math.Abs(total - 1) <= 4 * Estimate.Epsilon ? 1 : total;
        return flat.TrueForAll(part => part.Law.Least == part.Law.Greatest && part.Law.Least == flat[0].Law.Least) || flat.Count == 1
            ? flat[0].Law
            : flat.Count <= 1000 ? InRange(new MixtureSizes([.. flat.ConvertAll(part => (part.Weight / scale, part.Law))]))
            : throw new LimitExceededException(
                $"A mixture of {flat.Count} laws is past the limit of 1000. Give a size table instead.");
    }

    private static double Within(double value, double least, double most, string name) =>
        Require.Positive(value, name) >= least && value <= most
            ? value
            : throw new LimitExceededException(
                $"The {name} {Literal(value)} is outside the limits of {Require.Show(least)} to {Require.Show(most)}.");

    private static JobSizes InRange(JobSizes law) =>
        law.Mean is >= 1e-60 and <= 1e60
            ? law
            : throw new LimitExceededException(
                $"The mean size {Require.Show(law.Mean)} is outside the limits of 1e-60 to 1e60. Use another unit.");
}
