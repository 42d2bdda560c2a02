namespace PsSymbolic.Host.Tests;

public class CompareCommandTests
{
    [Fact]
    public void Exponential_sizes_give_the_blind_disciplines_one_mean()
    {
        var answer = Pssym.Json("compare --service 'exp(mean=1)' --load 0.8 --at 5 --age 2");

        Assert.All(["ps", "fb", "fcfs"], name => Assert.Equal(5, answer.Value("mean", ("discipline", name)), 1e-8));
        Assert.Equal(2.352773, answer.Value("mean", ("discipline", "srpt")), 1e-6);
        Assert.Equal(Math.Exp(-1), answer.Value("tail", ("discipline", "fcfs"), ("t", 5)), 1e-9);
        Assert.Equal(1 + (4 / 0.693), answer.Value("slowdown", ("discipline", "fcfs"), ("size", 0.693)), 1e-9);
        Assert.Equal(4, answer.Value("queue_mean", ("discipline", "fb")), 1e-7);
        Assert.Equal(1, answer.Value("gittins_index", ("age", 2)), 1e-12);
    }

    [Fact]
    public void In_overload_only_a_small_job_has_an_answer()
    {
        var answer = Pssym.Json("compare --service 'det(1)' --load 1.5 --size 0.5 --quantiles 0.5");

        Assert.Equal(5, answer.Value("mean", ("discipline", "fb")), 1e-12);
        Assert.Contains("load", Pssym.Refusal("compare --service 'det(1)' --load 1.5"), StringComparison.Ordinal);
        Assert.Contains("greatest size", Pssym.Refusal("compare --service 'det(1)' --load 0.5 --age 1"), StringComparison.Ordinal);
    }
}
