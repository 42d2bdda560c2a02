using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>The options that describe a queue whose rates vary in time, and the model that they make.</summary>
internal static class SurgeOptions
{
    public static readonly Flag ArrivalRate =
        Flag.Formula("--arrival-rate", "FORMULA", "Jobs per unit time: a number, or a formula in t such as \"if(t<25, 1.2, 0.2)\".");

    public static readonly Flag ArrivalFile =
        Flag.Text("--arrival-file", "FILE", "Each interval's start and its count or rate. The clock is in seconds from the first row.");

    public static readonly Flag ServiceRate =
        Flag.Formula("--service-rate", "FORMULA", "Jobs that the whole server finishes per unit time: a number, or a formula in t.");

    public static readonly Flag Initial = Flag.Number("--initial", "N", "The jobs present at time 0. Default: 0.");
    public static readonly Flag Size = Flag.Number("--size", "X", "The time that the job of interest would need alone.");
    public static readonly Flag Start = Flag.Number("--start", "T", "When that job arrives. Default: 0.") with { Default = 0 };
    public static readonly Flag At = Flag.List("--at", "T", "Times on the clock at which to give the queue, without that job.");
    public static readonly Flag Count = Flag.List("--count", "N", "Numbers of jobs whose probability to give at those times.");
    public static readonly Flag Within = Flag.List("--within", "T", "Sojourn times at which to give that job's tail and density.");

    /// <summary>The queue. A file's gaps go to the report.</summary>
    public static SurgeModel ReadSurgeModel(this Request request, Report report, double? tolerance = null)
    {
        Flag arrivals = request.OneOf(ArrivalRate, ArrivalFile) ?? throw new InvalidInputException(
            "The arrivals are missing. Give --arrival-rate with a number or a formula in t, or --arrival-file FILE.");
        RateFunction serviceRate = request.ReadRate(ServiceRate);
        RateFunction arrivalRate = arrivals == ArrivalRate ? request.ReadRate(ArrivalRate) : request.ReadCounts(report);
        return new SurgeModel(arrivalRate, serviceRate, request.Integer(Initial) ?? 0) { Tolerance = tolerance };
    }

    /// <summary>Where the service rate varies or is 0, says how the job of interest is served.</summary>
    public static void NoteOwnService(this Report report, SurgeModel model)
    {
        if (!model.ServiceRate.IsConstant || model.ServiceRate.At(0) == 0)
        {
            report.Note("As in the paper's model, --service-rate is that of the other jobs alone. The job of interest needs --size at "
                + "its share of the server, whatever that rate: it runs on even while the rate is 0.");
        }
    }

    private static RateFunction ReadRate(this Request request, Flag flag)
    {
        string text = request.RequiredText(flag);
        try
        {
            return request.Once($"rate {text}", () => RateFunction.Parse(text));
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException($"{flag.Name}: {refusal.Message}", refusal);
        }
    }

    private static RateFunction ReadCounts(this Request request, Report report)
    {
        RateFunction rate = request.ReadRateSeries(ArrivalFile, report).Rate;
        if (rate.Gaps is [var first, ..] gaps)
        {
            string count = gaps.Count == 1 ? "a gap" : $"{gaps.Count} gaps";
            report.Warn(
                $"The arrival file has {count}, {Digits.Full(gaps.Sum(gap => gap.End - gap.Start))} s in all, the first from " +
                $"t = {Digits.Full(first.Start)} to {Digits.Full(first.End)}. " +
                "A gap is filled with the mean of the rates on its two sides.");
        }

        return rate;
    }
}
