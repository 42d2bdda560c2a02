using System.Diagnostics;
using System.Text.Json;

namespace PsSymbolic.Host.Tests;

/// <summary>The runtime fixes its vector width at start-up, so each width takes a process of its own.</summary>
public class VectorWidthTests
{
    private static readonly string[] Lines =
    [
        "sojourn --service exp(mean=1) --load 0.8 --size 1 --at 2.5,40",
        "sojourn --service hyperexp(mean=1,cv=2) --load 0.6 --size 2 --at 7",
        "calc invert exp(-s)/sqrt(s^2+1) --at 3",
        "calc eval sin(2)*exp(1/3) --digits 17",
        "queue --service erlang(k=2,mean=1) --load 0.7 --at 3 --count 2",
        "queue --service erlang(k=2,mean=1) --load 0.7 --discipline fb --count 2",
        "simulate --service hyperexp(mean=1,cv=2) --load 0.85 --jobs 5e4 --quantiles 0.9 --count 0,15",
    ];

    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableAVX2")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public void Results_agree_within_their_errors_with_an_instruction_set_off(string variable)
    {
        foreach (string line in Lines)
        {
            string[] arguments = [Path.Combine(AppContext.BaseDirectory, "pssym.dll"), .. Pssym.Split(line), "--format", "json"];
            var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, Environment = { [variable] = "0" } };
            using Process process = Process.Start(start)!;
            JsonElement[] narrow = new Outcome(0, process.StandardOutput.ReadToEnd(), "").Rows, wide = Pssym.Json(line).Rows;
            Assert.Equal(wide.Length, narrow.Length);
            foreach ((JsonElement first, JsonElement second) in wide.Zip(narrow))
            {
                double errors = first.GetProperty("error").GetDouble() + second.GetProperty("error").GetDouble();

                // One seed gives one path at every width, so a simulation must agree to the last digit.
                errors = line.StartsWith("simulate", StringComparison.Ordinal) ? 0 : errors;
                Assert.Equal(first.GetProperty("value").GetDouble(), second.GetProperty("value").GetDouble(), errors);
            }
        }
    }
}
