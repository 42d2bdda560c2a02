using PsSymbolic.Numeric;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary>The options of <c>pssym derive</c>, and the library call for each topic.</summary>
internal static class DeriveTopics
{
    private static readonly Flag Service = Flag.Text(
        "--service", "LAW",
        "Job sizes: exp(rate=mu), det(u), erlang(k=2,rate=mu), mix(p:LAW,1-p:LAW), general, or any law of pssym sojourn.");

    private static readonly Flag ArrivalRate = Flag.Formula("--arrival-rate", "X", "Jobs per unit time.");
    private static readonly Flag Load = Flag.Formula("--load", "X", "The load, in place of the arrival rate.");
    private static readonly Flag Capacity = Flag.Formula("--capacity", "R", "Size served per unit time. Default: 1.");
    private static readonly Flag Size = Flag.Formula("--size", "U", "The job's size. Default: a random job.");
    private static readonly Flag Found = Flag.Formula("--found", "N", "For sojourn under PS, the number of other jobs found on arrival.");
    private static readonly Flag Moments = Flag.Number("--moments", "K", "Give the moments of orders 1 to K.");
    private static readonly Flag ServiceRate = Flag.Formula(
        "--service-rate", "X", "For surge, the jobs that the server finishes per unit time.");
    private static readonly Flag Initial = Flag.Formula("--initial", "N", "For surge, the jobs present at time 0. Default: 0.");
    private static readonly Flag Rate = Flag.Formula("--rate", "X", "For throughput, the rate whose tail and marginal capacities to give.");

    public static Flag[] Flags =>
    [
        Service, ArrivalRate, Load, Capacity, ModelOptions.Discipline, Size, Found, Moments, ServiceRate, Initial, Rate, QueueCommand.Count,
    ];

    public static Derivation Answer(string topic, Request request) => topic switch
    {
        "sojourn" => Sojourn(request),
        "queue" => Queue(request),
        "busy-period" => BusyPeriod(request),
        "surge" => Surge(request),
        "throughput" => Throughput(request),
        _ => throw new NotComputableException($"There are no formulas for {topic}."),
    };

    private static Derivation Sojourn(Request request)
    {
        (SizeLaw sizes, Expr arrivalRate, DeriveOptions options) = ReadQueue(request);
        Expr? size = request.ReadFormula(Size);
        return (request.ReadDiscipline(), request.ReadFormula(Found)) switch
        {
            (Discipline.ProcessorSharing, null) => Derive.Sojourn(sizes, arrivalRate, size, options, request.Cancellation),
            (Discipline.ProcessorSharing, { } found) =>
                Derive.SojournFinding(sizes, arrivalRate, found, size, options, request.Cancellation),
            (Discipline.FirstComeFirstServed, null) => Derive.SojournFirstCome(sizes, arrivalRate, size, options, request.Cancellation),
            (Discipline.ForegroundBackground, null) =>
                Derive.SojournForegroundBackground(sizes, arrivalRate, size, options, request.Cancellation),
            (Discipline.ShortestRemainingTime, null) =>
                Derive.SojournShortestRemaining(sizes, arrivalRate, size, options, request.Cancellation),
            (Discipline.LastComeFirstServed, null) => Derive.SojournLastCome(sizes, arrivalRate, size, options, request.Cancellation),
            (_, not null) => throw new InvalidInputException("--found needs --discipline ps. Leave one of them out."),
            _ => throw new NotComputableException("There are no formulas for this discipline. For numbers, use pssym sojourn."),
        };
    }

    private static Derivation Queue(Request request)
    {
        (SizeLaw sizes, Expr arrivalRate, DeriveOptions options) = ReadQueue(request);
        int[] counts = request.Integers(QueueCommand.Count);
        return request.ReadDiscipline() switch
        {
            Discipline.ProcessorSharing => Derive.QueueLength(sizes, arrivalRate, counts, options, request.Cancellation),
            Discipline.FirstComeFirstServed => Derive.QueueLengthFirstCome(sizes, arrivalRate, counts, options, request.Cancellation),
            Discipline.ForegroundBackground =>
                Derive.QueueLengthForegroundBackground(sizes, arrivalRate, counts, options, request.Cancellation),
            var other => throw new NotComputableException(
                $"There are no formulas for the queue length under {other.ShortName().ToUpperInvariant()}. " +
                "For numbers, use pssym queue."),
        };
    }

    private static Derivation BusyPeriod(Request request)
    {
        (SizeLaw sizes, Expr arrivalRate, DeriveOptions options) = ReadQueue(request);
        return Derive.BusyPeriod(sizes, arrivalRate, options, request.Cancellation);
    }

    private static Derivation Surge(Request request) => Derive.Surge(
        request.RequiredFormula(ArrivalRate),
        request.RequiredFormula(ServiceRate),
        request.ReadFormula(Initial) ?? 0,
        request.ReadFormula(Size) ?? new Symbol("x"),
        new DeriveOptions { Assumptions = request.ReadAssumptions() },
        request.Cancellation);

    private static Derivation Throughput(Request request)
    {
        (SizeLaw sizes, Expr arrivalRate, DeriveOptions options) = ReadQueue(request);
        return Derive.Throughput(sizes, arrivalRate, request.ReadFormula(Rate), options, request.Cancellation);
    }

    private static DeriveOptions ReadOptions(Request request) => new()
    {
        Capacity = request.ReadFormula(Capacity) ?? 1,
        Moments = request.Integer(Moments, 1, DeriveOptions.MostMoments) ?? 0,
        Assumptions = request.ReadAssumptions(),
    };

    private static (SizeLaw Sizes, Expr ArrivalRate, DeriveOptions Options) ReadQueue(Request request)
    {
        DeriveOptions options = ReadOptions(request);
        SizeLaw sizes = SizeLaw.Parse(request.RequiredText(Service));
        Flag traffic = request.OneOf(ArrivalRate, Load)
            ?? throw new InvalidInputException("The traffic is missing. Give --arrival-rate lambda, or --load rho.");
        Expr given = request.RequiredFormula(traffic);
        bool isLoad = traffic == Load && sizes.Mean != Expr.Infinity;
        return (sizes, isLoad ? (given * options.Capacity / sizes.Mean).Simplify() : given, options);
    }
}
