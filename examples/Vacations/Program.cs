// A model that the library does not have: an FCFS server that takes vacations, such as for garbage collection, whenever it has no job.
// Its transform is all that this file supplies. Tails, quantiles, bands, slowdowns and their errors come from the library.
//   dotnet run --project examples/Vacations
using System.Globalization;
using System.Numerics;
using PsSymbolic.Numeric;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

const double ArrivalRate = 0.5, MeanSize = 1, MeanVacation = 4, Load = ArrivalRate * MeanSize;
JobSizes sizes = JobSizes.Exponential(MeanSize);

// The wait is that of the plain queue, by Pollaczek and Khinchine, plus what is left of a vacation. Both laws are exponential here.
static Complex Wait(Complex s) => (1 - Load) / (1 - (Load / (1 + (MeanSize * s)))) / (1 + (MeanVacation * s));

// The poles of that transform bound how slowly its tail can fall. A job's own service comes on top of its wait.
var facts = new TransformFacts { DecayRate = Math.Min((1 - Load) / MeanSize, 1 / MeanVacation), Tolerance = 1e-7 };
TimeDistribution Sojourn(double size) => TimeDistribution.FromTransform(Wait, facts with { Delay = size });

TimeDistribution anyJob = TimeDistribution.MixOver(sizes, Sojourn);
TimeDistribution slowdown = TimeDistribution.MixOver(sizes, size => Sojourn(size).DividedBy(size), new SizeBand(Above: 1));

Console.WriteLine($"mean {anyJob.Mean()}");
Console.WriteLine($"tail_at_10 {anyJob.Tail(10)}");
Console.WriteLine($"p99 {anyJob.Quantile(0.99)}");
Console.WriteLine($"large_jobs_mean_slowdown {slowdown.Mean()}");
Console.WriteLine($"large_jobs_p99_slowdown {slowdown.Quantile(0.99)}");
