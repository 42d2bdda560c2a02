namespace PsSymbolic.Numeric.Tests;

/// <summary>Moments whose plain formulas would cancel, against forms that do not.</summary>
public class CancellingMomentTests
{
    // A random job of exponential size has the mean b₁/(1 − ρ) under every discipline that does not know the sizes.
    [Theory]
    [InlineData(Discipline.ProcessorSharing)]
    [InlineData(Discipline.ForegroundBackground)]
    [InlineData(Discipline.FirstComeFirstServed)]
    public void A_load_near_1_is_taken_as_it_was_written(Discipline discipline)
    {
        QueueModel byLoad = QueueModel.AtLoad(discipline, 0.999999999999, JobSizes.Exponential(3));

        Check.Meets(3e12, byLoad.Sojourn().Mean());
        Check.Meets(3e12, new DisciplineComparison(byLoad)[discipline].Sojourn().Mean());
        Check.Meets(3e10, QueueModel.Create(discipline, 0.3333333333, JobSizes.Exponential(3)).Sojourn().Mean());
        Check.Meets(1e9 / 21, QueueModel.Create(discipline, 20.999999979, JobSizes.Parse("exp(rate=3)"), 7).Sojourn().Mean());
    }

    [Fact]
    public void A_rate_that_was_rounded_on_its_way_in_keeps_that_error()
    {
        Estimate mean = new ProcessorSharing((1 - 3e-10) / 9, JobSizes.Exponential(9)).Sojourn().Mean();

        Check.Holds(3e10, mean, 3e5);
        Assert.True(mean.MissesTolerance);
    }

    // At a vanishing load only the job's own size varies.
    [Theory]
    [InlineData("erlang(k=1e8, mean=1)", 1e-8)]
    [InlineData("lognormal(mean=1, cv=1e-4)", 1e-8)]
    [InlineData("uniform(min=1023, max=1023.03125)", 1.0 / 12288)]
    [InlineData("mix(0.5: det(1023), 0.5: det(1023.25))", 1.0 / 64)]
    [InlineData("lst(exp(-10000*s)/(1+s))", 1)]
    public void A_narrow_law_keeps_the_digits_of_its_variance(string law, double variance)
    {
        foreach (QueueModel model in new DisciplineComparison(1e-30, JobSizes.Parse(law)).Models.Take(3))
        {
            Check.Meets(variance, model.Sojourn().Variance());
        }
    }

    // To first order in u, each of n jobs found leaves early at the rate 1, and arrivals come at the rate λ(n + 1). Either changes the
    // time by what is left of u.
    [Theory]
    [InlineData(0, 1e-12)]
    [InlineData(5, 1e-12)]
    [InlineData(1_000_000, 1e-18)]
    public void A_tiny_job_that_finds_others_has_the_variance_of_one_event(int found, double size) => Check.Meets(
        (found + (0.5 * (found + 1))) * size * size * size / 3,
        new ProcessorSharing(0.5, JobSizes.Exponential(1)).SojournFinding(found, size).Variance(),
        1e-11 * (found + 1) * size * size * size);
}
