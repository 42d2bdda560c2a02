using System.Globalization;

namespace PsSymbolic.Numeric.Tests;

/// <summary>One seeded question about a sojourn time, which can be asked in any units and to any tolerance.</summary>
internal sealed record TrustCase(
    Discipline Discipline, string Law, double Load, double? Size, int? Found, string Quantity, double Argument, double Unit)
{
    private const string Table = "table", Steps = "steps";

    /// <summary>The tolerance asked for, if not the default.</summary>
    public double? Tolerance { get; init; }

    public static TrustCase Draw(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => Math.Round(low + (high - low) * random.NextDouble(), 3);
        double Decades(double low, double high) => Math.Pow(10, Between(low, high));
        FormattableString law = random.Next(17) switch
        {
            0 or 1 => $"exp(mean=1)",
            2 => $"det(1)",
            3 => $"erlang(k={random.Next(2, 9)}, mean=1)",
            4 => $"hyperexp(mean=1, cv={Between(1.2, 10)})",
            5 => $"gamma(shape={Between(0.3, 4)}, mean=1)",
            6 => $"uniform(min={Between(0, 0.9)}, max={Between(1, 2)})",
            7 => $"pareto(shape={Between(1.3, 4)}, min=0.5)",
            8 => $"lomax(shape={Between(1.3, 4)}, scale=1)",
            9 => $"lognormal(mu=0, sigma={Between(0.2, 2)})",
            10 => $"weibull(shape={Between(0.4, 3)}, scale=1)",
            11 => $"mix(0.7: det({random.Next(1, 4)}/4), 0.3: det({random.Next(2, 6)}))",
            12 => $"erlang(k={random.Next(20, 101)}, mean=1)",
            13 => $"uniform(min={Between(0.9, 0.99)}, max={Between(1.01, 1.1)})",
            14 => $"lognormal(mu=0, sigma={Between(0.03, 0.2)})",
            15 => $"{Table}",
            _ => (FormattableString)$"{Steps}",
        };
        Discipline discipline = random.Next(6) switch
        {
            0 => Discipline.ForegroundBackground,
            1 => Discipline.FirstComeFirstServed,
            2 => Discipline.ShortestRemainingTime,
            3 => Discipline.LastComeFirstServed,
            _ => Discipline.ProcessorSharing,
        };
        double load = random.Next(4) switch { 0 => Decades(-6, -1), 1 => 1 - Decades(-4, -1), _ => Between(0.1, 0.9) };
        double? size = random.Next(3) switch { 0 => null, 1 => Decades(-6, 6), _ => Decades(-1, 1) };

        int? found = discipline == Discipline.ProcessorSharing && random.Next(4) == 0 ? (int)Decades(0, 2.3) - 1 : null;

        double slowdown = load / (1 - load);
        if (found is not null && random.Next(3) == 0 && size < 20)
        {
            (load, slowdown) = (Between(1, 3), 10);
        }

        // Times near the mean, and times exactly on a jump.
        double time = size is { } u && random.Next(4) == 0
            ? u * random.Next(1, 6)
            : (size ?? 1) * (1 + slowdown * Decades(-1, 0.7) + Between(0, 1));
        time += (found ?? 0) * Math.Min(size ?? 1, 1) * (random.Next(2) == 0 ? 1 : Between(0.5, 1));
        (string quantity, double argument) = random.Next(8) switch
        {
            0 => ("variance", 0),
            1 => ("density", time),
            2 => ("quantile", 1 - Decades(-3, -0.1)),
            _ => ("tail", time),
        };
        return new TrustCase(
            discipline, law.ToString(CultureInfo.InvariantCulture), load, size, found, quantity, argument, Decades(-12, 12))
        {
            Tolerance = random.Next(2) == 0 ? null : Math.Pow(10, -random.Next(2, 5)),
        };
    }

    /// <summary>The answer as a user gets it, in this case's units, turned back to units of 1.</summary>
    public Estimate Answer() => Ask(Unit, Tolerance);

    /// <summary>The answer with three digits more than the default. Its other lines, terms and grids share no error of method.</summary>
    public Estimate Reference() => Ask(1, Quantity == "variance" ? 1e-11 : 1e-3 * Model(1, null).Accuracy.Probability);

    private QueueModel Model(double unit, double? tolerance)
    {
        JobSizes sizes = Law switch
        {
            Table => JobSizes.FromCdf([0, 0.05, 0.2, 1, 4, 30], [0, 0.3, 0.6, 0.85, 0.98, 1], Interpolation.Linear),
            Steps => JobSizes.FromSamples(Enumerable.Range(1, 40).Select(i => Math.Round(0.02 * i * i) / 8 + 0.125)),
            _ => JobSizes.Parse(Law),
        };
        return QueueModel.Create(Discipline, Load / sizes.Mean / unit, sizes, 1 / unit, tolerance);
    }

    private Estimate Ask(double unit, double? tolerance)
    {
        QueueModel model = Model(unit, tolerance);
        TimeDistribution sojourn = (Size, Found) switch
        {
            ({ } size, { } found) => ((ProcessorSharing)model).SojournFinding(found, size),
            (null, { } found) => ((ProcessorSharing)model).SojournFinding(found),
            ({ } size, null) => model.Sojourn(size),
            _ => model.Sojourn(),
        };
        (Estimate answer, double scale) = Quantity switch
        {
            "variance" => (sojourn.Variance(), unit * unit),
            "density" => (sojourn.Density(Argument * unit), 1 / unit),
            "quantile" => (sojourn.Quantile(Argument), unit),
            _ => (sojourn.Tail(Argument * unit), 1),
        };
        return answer with { Value = answer.Value / scale, Error = answer.Error / scale };
    }
}
