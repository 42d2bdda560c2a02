using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary><c>pssym busy-period</c>: the time from an arrival at an idle server until it is next idle.</summary>
internal sealed class BusyPeriodCommand : Subcommand
{
    public override string Name => "busy-period";

    public override string Summary => "How long the server stays busy, at any load and under any discipline.";

    public override string Details =>
        "Rows: finite_probability, mean, variance, moment, quantile, and at each time tail, density and, where there is one, atom.\n"
        + "Above load 1 a busy period may never end, and the tail includes that chance.";

    public override string[] Examples =>
    [
        "pssym busy-period --service \"exp(mean=1)\" --load 0.8",
        "pssym busy-period --service \"det(1)\" --load 1.25 --at 1,2,10",
    ];

    public override Flag[] Flags => [.. ModelOptions.All, .. DistributionOptions.All];

    public override void Answer(Request request, Report report)
    {
        BusyPeriod period = request.ReadModel(report).BusyPeriod();
        report.Add("finite_probability", period.FiniteProbability);
        report.AddDistribution(request, period);
    }
}
