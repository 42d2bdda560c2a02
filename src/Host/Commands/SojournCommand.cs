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
        + "Sizes are in size units, times in units of size over capacity. With --slowdown, every row is about the slowdown.";

    public override string[] Examples =>
    [
        "pssym sojourn --service \"exp(mean=1)\" --load 0.8",
        "pssym sojourn --service \"det(2)\" --load 0.1:0.9:0.2 --quantiles 0.99 --format csv",
        "pssym sojourn --service \"exp(mean=1)\" --load 0.5 --size 1 --at 1,2,10 --moments 4",
        "pssym sojourn --service \"lognormal(mean=1, cv=2)\" --load 0.7 --discipline fb,srpt --max-size 0.5 --slowdown --at 1.5",
        "pssym sojourn --service \"exp(mean=1)\" --arrival-rate 0.6 --quantiles 0.99 --by arrival-rate",
        "pssym sojourn --service-cdf sizes.txt --capacity 1.25e9 --load 0.8 --discipline fb --plot tail.svg",
        "pssym sojourn --service-samples requests.csv --column tokens --capacity 5000 --arrival-rate 2",
    ];

    public override Flag[] Flags => [.. ModelOptions.All, .. JobOptions.All, Found, .. DistributionOptions.All];

    public override void Answer(Request request, Report report)
    {
        QueueModel model = request.ReadModel(report);
        var job = JobOptions.Read(request);
        int? found = request.Integer(Found);
        TimeDistribution time = found is null ? job.In(model)
            : model is ProcessorSharing queue ? job.Finding(found.Value, queue)
            : throw new InvalidInputException("--found needs --discipline ps. Leave one of them out.");
        report = report.With(job.Coordinates);
        (found is null ? report : report.With(("found", found.Value))).AddDistribution(request, time);
    }
}
