using System.Text.Json;
using PsSymbolic.Numeric;

namespace PsSymbolic.Host.Tests;

/// <summary>What every answer has or takes: a basis, its inputs, derivatives and an account of the work.</summary>
public class EveryAnswerTests
{
    // The sojourn time is exponential with the rate capacity − 0.6.
    private const string FirstCome = "sojourn --service exp(mean=1) --arrival-rate 0.6 --discipline fcfs";

    [Theory]
    [InlineData($"{FirstCome} --at 2", "tail", "estimated")]
    [InlineData("sojourn --service det(2) --load 0.5 --at 1", "tail", "proved")]
    [InlineData("calc eval exp(1)", "value", "proved")]
    [InlineData("simulate --service det(1) --load 0.5 --jobs 1e4", "mean", "statistical")]
    public void A_number_says_what_its_error_rests_on(string line, string quantity, string basis)
    {
        Assert.Equal(basis, Pssym.Json(line).Row(quantity).GetProperty("basis").GetString());
        string[] lines = Pssym.Run(line + " --format csv").Output.Split('\n');
        Assert.EndsWith(",error,method,basis", lines[0], StringComparison.Ordinal);
        Assert.EndsWith("," + basis, Array.Find(lines, row => row.Split(',')[0] == quantity), StringComparison.Ordinal);
    }

    [Fact]
    public void Json_has_the_version_and_the_inputs_and_the_work_is_a_note()
    {
        Outcome outcome = Pssym.Json($"{FirstCome} --at 1,2 --explain");
        JsonElement json = JsonSerializer.Deserialize<JsonElement>(outcome.Output), inputs = json.GetProperty("inputs");
        Assert.Equal($"pssym {json.GetProperty("version")}\n", Pssym.Run("--version").Output);
        Assert.Equal(
            ["sojourn", "exp(mean=1)", "0.6", "1,2", "true"],
            ((string[])["command", "service", "arrival-rate", "at", "explain"]).Select(name => inputs.GetProperty(name).GetString()));
        Assert.Contains("route: Fourier series", json.GetProperty("notes").ToString(), StringComparison.Ordinal);
        Assert.Equal(Pssym.Run($"{FirstCome} --format csv").Output, Pssym.Run($"{FirstCome} --format csv --explain").Output);
    }

    [Fact]
    public void Each_row_has_its_derivative_by_each_option()
    {
        Outcome outcome = Pssym.Json($"{FirstCome} --at 2,5 --quantiles 0.99 --by arrival_rate,capacity,at,quantiles");
        void Holds(double slope, string quantity, params Coordinate[] coordinates)
        {
            JsonElement row = outcome.Row(quantity, coordinates);
            var found = new Estimate(row.GetProperty("value").GetDouble(), row.GetProperty("error").GetDouble(), "");
            Assert.True(Math.Abs(found.Value - slope) <= found.Error && found.Error < 1e-3 * Math.Abs(slope), $"{found} for {slope}");
        }

        Holds(6.25, "mean", ("by", "arrival-rate"));
        Holds(-6.25 * Math.Log(100), "quantile", ("by", "capacity"));
        Holds(5 * Math.Exp(-2), "tail", ("t", 5), ("by", "arrival-rate"));
        Holds(-0.4 * Math.Exp(-0.8), "tail", ("t", 2), ("by", "at"));
        Holds(250, "quantile", ("by", "quantiles"));
    }

    [Fact]
    public void A_swept_option_has_a_derivative_at_each_point_and_a_jump_has_none()
    {
        Outcome outcome = Pssym.Json("sojourn --service exp(mean=1) --load 0.5 --size 1,2 --at 2 --by size");
        Assert.All([1, 2], size => Assert.Equal(2, outcome.Value("mean", ("size", size), ("by", "size")), 1e-9));
        Assert.Contains("--by size. There is no derivative at 2: the value jumps", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"{FirstCome} --by load", "Those that do: arrival-rate, capacity.")]
    [InlineData($"{FirstCome} --moments 2 --by moments", "no option that has a real number")]
    [InlineData($"{FirstCome} --by capacity --as c", "cannot go together")]
    [InlineData("simulate --service det(1) --load 0.5 --by load", "too noisy")]
    public void A_derivative_that_cannot_be_had_is_refused_by_name(string line, string cause) =>
        Assert.Contains(cause, Pssym.Refusal(line), StringComparison.Ordinal);
}
