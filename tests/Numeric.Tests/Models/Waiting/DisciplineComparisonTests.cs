namespace PsSymbolic.Numeric.Tests;

public class DisciplineComparisonTests
{
    [Theory]
    [InlineData("erlang(k=2, mean=1)", null)]
    [InlineData("lognormal(mean=1, cv=1.5)", 2.0)]
    [InlineData("mix(0.5: det(0.5), 0.5: det(1.5))", null)]
    [InlineData("mix(0.5: det(1), 0.5: uniform(min=0, max=2))", 1.0)]
    public void FB_FCFS_and_SRPT_agree_with_the_simulator(string law, double? size)
    {
        double[] times = [1.3, 2, 6.1];
        var options = new SimulationOptions { Jobs = 200_000, Seed = 5, TailTimes = [.. times] };
        foreach (QueueModel model in new DisciplineComparison(0.6, JobSizes.Parse(law)).Models.Skip(1))
        {
            TimeDistribution exact = size is { } given ? model.Sojourn(given) : model.Sojourn();
            SimulatedTimes run = size is { } tagged ? model.SimulateSojourn(tagged, options) : model.Simulate(options).Sojourn;

            Check.Agrees(exact.Mean(), run.Mean());
            foreach (double time in model.Discipline == Discipline.ShortestRemainingTime ? [] : times)
            {
                Check.Agrees(exact.Tail(time), run.Tail(time));
            }
        }
    }

    [Fact]
    public void SRPT_with_one_size_is_FCFS_and_with_atoms_the_average_of_its_sizes()
    {
        double[] sizes = [1, 1, 2, 3, 3, 3, 10];
        var queue = new ShortestRemainingTime(0.25, JobSizes.FromSamples(sizes));

        Check.Meets(3, new ShortestRemainingTime(0.8, JobSizes.Deterministic(1)).Sojourn().Mean());
        Check.Meets(sizes.Average(size => queue.Sojourn(size).Mean().Value), queue.Sojourn().Mean());
    }

    // The random job's mean is integrated by parts, and so is not the derived formula as it stands.
    [Theory]
    [InlineData("uniform(min=0.5, max=2)", 0.7)]
    [InlineData("weibull(shape=2, scale=1)", 0.99)]
    [InlineData("mix(0.5: det(1), 0.5: erlang(k=3, mean=1))", 0.9)]
    public void The_SRPT_mean_of_a_random_job_is_the_average_of_those_for_each_size(string text, double load)
    {
        JobSizes law = JobSizes.Parse(text);
        QueueModel queue = QueueModel.AtLoad(Discipline.ShortestRemainingTime, load, law);
        List<WeightedPoint> rule = [];
        law.Quadrature(0, 1, 0.25, rule);
        law.Quadrature(1, 13, 0.5, rule);

        Check.Meets(rule.Sum(point => point.Weight * queue.Sojourn(point.Position).Mean().Value), queue.Sojourn().Mean(), 1e-9);
    }

    [Theory]
    [InlineData("exp(mean=2)", HazardClass.Constant)]
    [InlineData("ph(alpha=[1, 0], T=[[-2, 1], [0, -1]])", HazardClass.Constant)]
    [InlineData("weibull(shape=0.5, scale=1)", HazardClass.Decreasing)]
    [InlineData("ph(alpha=[0.6, 0.4], T=[[-3, 0], [0, -0.5]])", HazardClass.Decreasing)]
    [InlineData("uniform(min=1, max=2)", HazardClass.Increasing)]
    [InlineData("lst(2/((1+s)*(2+s)))", HazardClass.Increasing)]
    [InlineData("pareto(shape=2.5, min=1)", HazardClass.Mixed)]
    [InlineData("mix(0.5: erlang(k=2, mean=1), 0.5: exp(mean=9))", HazardClass.Mixed)]
    [InlineData("mix(0.5: det(1), 0.5: det(2))", HazardClass.Mixed)]
    public void FB_is_called_the_best_only_for_a_hazard_rate_that_never_rises(string text, HazardClass expected)
    {
        JobSizes law = JobSizes.Parse(text);
        var comparison = new DisciplineComparison(0.5 / law.Mean, law);

        Assert.Equal(expected, comparison.Hazard);
        Assert.Equal(
            expected == HazardClass.Decreasing, comparison.Advice().Contains("FB has the lowest mean of all", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("lomax(shape=2, scale=1)", 3, 0.5)]
    [InlineData("uniform(min=0, max=2)", 1, 2)]
    [InlineData("mix(0.5: det(1), 0.5: det(10))", 0.5, 1)]
    [InlineData("mix(0.5: det(1), 0.5: det(10))", 1, 1.0 / 9)]
    [InlineData("mix(0.5: uniform(min=1, max=2), 0.5: det(100))", 0, 0.5 / 1.75)]
    [InlineData("mix(1e-7: det(1e-9), 0.9999999: exp(mean=1))", 0, 100.99999995)]
    [InlineData("lst((1+s)^(-1/2)*(1+2*s)^(-1/2))", 0, 0.7071067811865476)]
    [InlineData("pareto(shape=2, min=1)", 0, 0.5358983848622454)]
    public void The_Gittins_index_takes_the_best_quota(string law, double age, double index) =>
        Check.Holds(2 * index, new DisciplineComparison(0.01, JobSizes.Parse(law), capacity: 2).GittinsIndex(age), 1e-11 * index);
}
