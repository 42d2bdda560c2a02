using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary><c>pssym sojourn</c>: the stationary time from a job's arrival to its departure.</summary>
internal sealed class SojournCommand : Subcommand
{
    private static readonly Flag Found =
        Flag.Number("--found", "N", "Under PS, the number of other jobs that it finds on arrival; any load.");

    public override string Name => "sojourn";

    public override string Summary => "The time from a job's arrival to its departure: mean, percentiles and tail.";

    public override string Details =>
        "Rows: mean, variance, moment, quantile, and at each time tail, density and, where there is one, atom.\n"
        + "Sizes are in size units, times in units of size over capacity. Under SRPT there is only the mean.";

    public override string[] Examples =>
    [
        "pssym sojourn --service \"exp(mean=1)\" --load 0.8",
        "pssym sojourn --service \"det(2)\" --load 0.1:0.9:0.2 --quantiles 0.99 --format csv",
        "pssym sojourn --service \"exp(mean=1)\" --load 0.5 --size 1 --at 1,2,10 --moments 4",
        "pssym sojourn --service-cdf sizes.txt --capacity 1.25e9 --load 0.8 --discipline fb --plot tail.svg",
        "pssym sojourn --service-samples requests.csv --column tokens --capacity 5000 --arrival-rate 2",
    ];

    public override Flag[] Flags => [.. ModelOptions.All, ModelOptions.Size, Found, .. DistributionOptions.All];

    public override void Answer(Request request, Report report)
    {
        QueueModel model = request.ReadModel(report);
        double? size = request.Positive(ModelOptions.Size);
        int? found = request.Integer(Found);
        TimeDistribution sojourn = (model, found, size) switch
        {
            (_, null, null) => model.Sojourn(),
            (_, null, { } given) => model.Sojourn(given),
            (ProcessorSharing queue, { } others, null) => queue.SojournFinding(others),
            (ProcessorSharing queue, { } others, { } given) => queue.SojournFinding(others, given),
            _ => throw new InvalidInputException("--found needs --discipline ps. Leave one of them out."),
        };

        report = size is null ? report : report.With(("size", size.Value));
        report = found is null ? report : report.With(("found", found.Value));
        if (model.Discipline != Discipline.ShortestRemainingTime)
        {
            report.AddDistribution(request, sojourn);
        }
        else if (Array.Find(DistributionOptions.All, request.Has) is { } flag)
        {
            throw new NotComputableException($"Under SRPT only the mean is computed. Leave out {flag.Name}, or use pssym simulate.");
        }
        else
        {
            report.Add("mean", sojourn.Mean(request.Cancellation));
            report.Note("Under SRPT only the mean is computed. For percentiles, use pssym simulate.");
        }
    }
}
