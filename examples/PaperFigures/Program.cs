// Prints, as CSV, the numbers behind the figures of two papers:
//   surge: Hampshire, Harchol-Balter and Massey, "Fluid and diffusion limits for transient sojourn times of processor sharing queues
//          with time varying rates" (2006), Figures 3 and 4 and Table 1. Where they simulate, this solves the forward equations.
//   rates: Chen and Jordan, "Average rate in a M/M/1 processor-sharing queue", Figures 1 to 4, in units of the offered work.
using PsSymbolic.Numeric;

Console.WriteLine("figure,curve,quantity,x,value");
SojournBySize();
Densities();
AverageRates();
Capacities();

static void Print(string figure, FormattableString curve, string quantity, double x, double value) =>
    Console.WriteLine(FormattableString.Invariant($"{figure},{FormattableString.Invariant(curve)},{quantity},{x:G6},{value:G10}"));

static SurgeModel Surge(string arrivalRate) =>
    new(RateFunction.Parse(arrivalRate), RateFunction.Constant(1), initial: 10) { Tolerance = 1e-3 };

static void SojournBySize()
{
    foreach (string arrivalRate in new[] { "1.2+0.2*sin(0.4*pi*t)", "1.2+0.2*sin(20*pi*t)" })
    {
        SurgeModel model = Surge(arrivalRate);
        foreach (double size in new[] { 0.25, 0.5, 1, 2 })
        {
            FluidSojourn fluid = model.FluidSojourn(size);
            TimeDistribution exact = model.Sojourn(size, job: SurgeJob.Virtual);
            Compare("mean", fluid.Time.Value, exact.Mean().Value);
            Compare("deviation", Math.Sqrt(fluid.Variance.Value), Math.Sqrt(exact.Variance().Value));

            void Compare(string quantity, double approximate, double value)
            {
                Print("surge 3", $"{arrivalRate}", $"approximate {quantity}", size, approximate);
                Print("surge 3", $"{arrivalRate}", $"exact {quantity}", size, value);
                Print("surge 3", $"{arrivalRate}", $"relative error of {quantity}", size, approximate / value - 1);
            }
        }
    }
}

// The sizes are the 10th, 50th and 90th percentiles of the exponential law.
static void Densities()
{
    foreach (string arrivalRate in new[] { "2", "0.5" })
    {
        SurgeModel model = Surge(arrivalRate);
        foreach (double size in new[] { 0.10536, 0.69315, 2.30259 })
        {
            FluidSojourn fluid = model.FluidSojourn(size);
            Print("surge table 1", $"{arrivalRate}", "beta", size, -Math.Log(fluid.PointMass.Value));
            FormattableString curve = $"{arrivalRate} size {size}";
            Print("surge 4", curve, "point mass", fluid.PointMassTime, fluid.PointMass.Value);

            // The paper's histograms, as the exact probability of each bin over its width.
            TimeDistribution exact = model.Sojourn(size, job: SurgeJob.Virtual);
            double width = Math.Sqrt(fluid.Variance.Value) / 4;
            foreach (double time in Enumerable.Range(-12, 29).Select(bin => fluid.Time.Value + bin * width).Where(time => time > width))
            {
                Print("surge 4", curve, "approximate density", time, fluid.Density(time).Value);
                double share = exact.Tail(time - width / 2).Value - exact.Tail(time + width / 2).Value;
                Print("surge 4", curve, "histogram", time, share / width);
            }
        }
    }
}

static void AverageRates()
{
    foreach (double load in Enumerable.Range(1, 19).Select(step => step / 20.0))
    {
        var rates = new Throughput(new ProcessorSharing(load, JobSizes.Exponential(1)));
        foreach (RateAverage average in Enum.GetValues<RateAverage>())
        {
            Print("rates 1", $"{average}", "average rate", load, rates.Average(average).Value);
        }
    }
}

static void Capacities()
{
    var sizes = JobSizes.Exponential(1);
    void PrintBoth(string figure, FormattableString curve, double x, RateTarget target)
    {
        Print(figure, curve, "interpolated capacity", x, target.Interpolated(1, sizes).Capacity.Value);
        Print(figure, curve, "true capacity", x, target.LeastCapacity(1, sizes).Value);
    }

    foreach (int step in Enumerable.Range(1, 19))
    {
        double rate = step / 4.0, share = step / 20.0;
        Print("rates 2", $"least", "capacity", rate, new MeanRateTarget(rate).LeastCapacity(1, sizes).Value);
        Print("rates 2", $"asymptote", "capacity", rate, rate + 0.5);
        foreach (double fixedRate in new[] { 0.5, 1, 2, 4 })
        {
            PrintBoth("rates 3", $"rate {fixedRate}", share, new RateTarget(fixedRate, share));
        }

        foreach (double fixedShare in new[] { 0.5, 0.75, 0.9, 0.95 })
        {
            PrintBoth("rates 4", $"probability {fixedShare}", rate, new RateTarget(rate, fixedShare));
        }
    }
}
