using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>The options that describe a queue, which the commands share, and the model that they make.</summary>
internal static class ModelOptions
{
    public static readonly Flag Service = Flag.Text(
        "--service",
        "LAW",
        "Job sizes, by name: exp(mean=1), det(2), erlang(k=2,mean=1), gamma(shape=,mean=), hyperexp(mean=,cv=), uniform(min=,max=), "
        + "pareto(shape=,min=[,max=]), lomax(shape=,scale=), lognormal(mean=,cv=), weibull(shape=,scale=), ph(alpha=[..],T=[[..]]), "
        + "mix(0.6:LAW,0.4:LAW) or lst(FORMULA in s).");

    public static readonly Flag ServiceCdf = Flag.Text("--service-cdf", "FILE", "Job sizes, as a table of size and cumulative share.");
    public static readonly Flag Interpolate = Flag.Choice("--interpolate", "How to read the table between its rows.", "linear", "step");
    public static readonly Flag ServiceSamples =
        Flag.Text("--service-samples", "FILE", "Job sizes, one measurement a row. A FILE is text, xlsx or xls; - is standard input.");

    public static readonly Flag ArrivalRate = Flag.Number("--arrival-rate", "X", "Jobs per unit time.");
    public static readonly Flag Load =
        Flag.Number("--load", "X", "Arrival rate times mean size over capacity, in place of the arrival rate.");
    public static readonly Flag Capacity = Flag.Number("--capacity", "R", "Size served per unit time. Default: 1.") with { Default = 1 };
    public static readonly Flag Size = Flag.Number("--size", "U", "The job's size, in size units. Default: a random job.");
    public static readonly Flag Tolerance =
        Flag.Number("--tolerance", "E", "The error to stay under, such as 1e-4, for more or fewer digits.");
    public static readonly Flag Discipline = new(
        "--discipline",
        "NAME",
        "How the server is shared: ps (the default), fb or las, fcfs or fifo, srpt, or the preemptive lcfs or lifo. It takes a list.",
        FlagKind.Words)
    {
        Choices = ["ps", "fb", "fcfs", "srpt", "lcfs", "las", "fifo", "lifo"],
        Synonyms = [["fb", "las"], ["fcfs", "fifo"], ["lcfs", "lifo"]],
    };

    /// <summary>The ways to give job sizes.</summary>
    public static Flag[] Sizes => [Service, ServiceCdf, Interpolate, ServiceSamples, .. FileFlags.Common];

    /// <summary>The sizes, the arrivals and the capacity.</summary>
    public static Flag[] Traffic => [.. Sizes, ArrivalRate, Load, Capacity];

    /// <summary>All that <see cref="ReadModel"/> reads.</summary>
    public static Flag[] All => [.. Traffic, Discipline, Tolerance];

    /// <summary>The queue, under the user's discipline unless <paramref name="discipline"/> is given.</summary>
    public static QueueModel ReadModel(this Request request, Report report, Discipline? discipline = null)
    {
        JobSizes sizes = request.ReadSizes(report);
        double capacity = request.ReadCapacity();
        Discipline chosen = discipline ?? request.ReadDiscipline();
        return request.OneOf(ArrivalRate, Load) == Load
            ? QueueModel.AtLoad(chosen, request.Positive(Load)!.Value, sizes, capacity, request.Number(Tolerance))
            : QueueModel.Create(chosen, request.ReadArrivalRate(sizes, capacity), sizes, capacity, request.Number(Tolerance));
    }

    /// <summary>The law of the job sizes, made once for a whole sweep. Notes on its file go to the report.</summary>
    public static JobSizes ReadSizes(this Request request, Report report) => request.OneOf(Service, ServiceCdf, ServiceSamples)?.Name switch
    {
        "--service" => request.Once(Service.Name, () => ParseLaw(request.RequiredText(Service))),
        "--service-cdf" => request.Read(ServiceCdf, report, file => MeasuredSizes.FromCdf(file, request.Text(Interpolate))),
        "--service-samples" =>
            request.Read(ServiceSamples, report, file => MeasuredSizes.FromSamples(file, request.Text(FileFlags.Column))),
        _ => throw new InvalidInputException(
            "The job sizes are missing. Give --service \"exp(mean=1)\" or another law, --service-cdf FILE or --service-samples FILE."),
    };

    public static double ReadCapacity(this Request request) => request.Positive(Capacity) ?? 1;

    /// <summary>The arrival rate as given, or the one that makes the given load.</summary>
    public static double ReadArrivalRate(this Request request, JobSizes sizes, double capacity)
    {
        Flag flag = request.OneOf(ArrivalRate, Load)
            ?? throw new InvalidInputException("The traffic is missing. Give --arrival-rate X, in jobs per unit time, or --load X.");
        double value = request.Positive(flag)!.Value;
        if (flag == ArrivalRate)
        {
            return value;
        }

        // Rounding must not carry a load of 1 to the stable side.
        double rate = value * capacity / sizes.Mean;
        for (int step = 0; step < 4 && value >= 1 && Math.Min(rate * (sizes.Mean / capacity), rate * sizes.Mean / capacity) < 1; step++)
        {
            rate = Math.BitIncrement(rate);
        }

        return rate;
    }

    public static Discipline ReadDiscipline(this Request request) => Named(request.Text(Discipline) ?? "ps");

    /// <summary>The disciplines to set side by side: those listed, or else PS, FB, FCFS and SRPT.</summary>
    public static Discipline[] ReadDisciplines(this Request request) =>
        [.. (request.Text(Discipline) ?? "ps,fb,fcfs,srpt").Split(',').Select(Named)];

    /// <summary>The discipline as options and rows spell it. The option's first choices are in the order of the enumeration.</summary>
    public static string ShortName(this Discipline discipline) => Discipline.Choices[(int)discipline];

    private static Discipline Named(string name) => (Discipline)Array.IndexOf(Discipline.Choices, name);

    private static JobSizes ParseLaw(string text) => text.Contains('(') || !File.Exists(text)
        ? JobSizes.Parse(text)
        : throw new InvalidInputException($"--service takes a law, but {text} is a file. Give it to --service-cdf or --service-samples.");
}
