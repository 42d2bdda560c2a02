using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.Json;
using PsSymbolic.Numeric;
using PsSymbolic.Tests;

namespace PsSymbolic.Product.Tests;

public class ExamplesTests
{
    private static readonly TimeDistribution Sojourn = new ProcessorSharing(0.5, JobSizes.Exponential(1)).Sojourn(size: 1);

    [Fact]
    public void The_moment_formula_is_latex_and_has_the_numeric_moment_s_value()
    {
        string output = Example.Run("MomentFormula");
        Assert.StartsWith(@"\[ \mathrm{E}\,V^3 = \frac{", output, StringComparison.Ordinal);
        Assert.Equal(Sojourn.Moment(3).Value, Number(output.Split(' ')[^1]), 1e-7);
    }

    [Fact]
    public void The_generated_evaluator_is_what_its_command_prints_and_runs_alone()
    {
        string command = Read("examples/GeneratedEvaluator/Program.cs").Split('\n')[1].Split("pssym ")[1];
        Assert.Equal(Pssym.Run(command).Output, Read("examples/GeneratedEvaluator/Formulas.g.cs"));
        Assert.DoesNotContain("Reference", Read("examples/GeneratedEvaluator/GeneratedEvaluator.csproj"), StringComparison.Ordinal);
        string[] row = Example.Run("GeneratedEvaluator").Split('\n')[1].Split(' ');
        Assert.Equal(2, Number(row[1]));
        Assert.Equal(Math.Sqrt(Sojourn.Variance().Value), Number(row[2]), 1e-7);
    }

    [Fact]
    public void The_tour_is_the_code_of_the_manual_and_runs()
    {
        string program = Read("examples/Tour/Program.cs");
        Assert.All(
            Read("docs/csharp.md").Split("```csharp\n")[1..], block =>
                Assert.Contains(block.Split("```")[0], program, StringComparison.Ordinal));
        Dictionary<string, string> said =
            Example.Run("Tour").TrimEnd().Split('\n').Select(line => line.Split(' ')).ToDictionary(words => words[0], words => words[1]);
        Assert.Equal(36.94099, Number(said["p99"]), 1e-5);
        Assert.Equal(Sojourn.Variance().Value, Number(said["variance"]), 1e-9);
        Assert.Equal(Math.Exp(-1) * Math.Sin(2) / 2, Number(said["atOne"]), 1e-9);
        Assert.Equal(1, Number(said["kernel"]), 1e-12);
        Assert.Equal(Number(said["variance"]), Number(said["batch"]), 1e-12);
        Assert.Equal(4e-9, Number(said["slope"]), 1e-17);
        Assert.Contains("refusal", said);
    }

    [Fact]
    public void The_model_from_outside_has_its_closed_form()
    {
        // The sojourn time is a sum of exponentials with the means 2 and 4. The mean wait is 5, and E(1/S | S > 1) is e E₁(1).
        double p99 = -4 * Math.Log(1 - Math.Sqrt(0.99));
        double[] exact = [6, (2 * Math.Exp(-2.5)) - Math.Exp(-5), p99, 1 + (5 * 0.596347362323194)];
        foreach ((double value, string[] words) in exact.Zip(Example.Run("Vacations").Split('\n').Select(line => line.Split(' '))))
        {
            Assert.Equal(value, Number(words[1]), Number(words[3]) + (1e-9 * value));
            Assert.InRange(Number(words[3]), 0, 1e-4 * value);
        }
    }

    [Fact]
    public async Task The_admission_controller_sheds_load_at_its_target()
    {
        using Process server = Example.Start("AdmissionController", "--port", "0", "--target", "0.3");
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
            string line;
            do
            {
                line =
                    await server.StandardOutput.ReadLineAsync(patience.Token) ?? throw new InvalidOperationException("The server ended.");
            }
            while (!line.Contains("listening on", StringComparison.Ordinal));

            var address = new Uri(line.Split(' ')[^1]);
            Assert.Equal("127.0.0.1", address.Host);
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
            int admitted = 0;
            while (admitted < 1000 && (await client.GetAsync("work", patience.Token)).StatusCode != HttpStatusCode.ServiceUnavailable)
            {
                admitted++;
            }

            JsonElement status = JsonSerializer.Deserialize<JsonElement>(await client.GetStringAsync("status", patience.Token));
            JobSizes work = JobSizes.Exponential(0.05);
            double highest = new PercentileTarget(0.99, within: 0.3).HighestArrivalRate(capacity: 1, work).Value;
            double rate = status.GetProperty("arrivalRate").GetDouble(), predicted = status.GetProperty("predictedP99").GetDouble();
            Assert.InRange(admitted, (int)(10 * highest), 999);
            Assert.InRange(rate, 0.1, highest);
            Assert.Equal(1, predicted / new ProcessorSharing(rate, work).Sojourn().Quantile(0.99).Value, 1e-4);
        }
        finally
        {
            server.Kill();
        }
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(Repository.Root, path));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
