using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using PsSymbolic.Numeric;

namespace PsSymbolic.Host.Tests;

/// <summary>Runs the source that <c>--as</c> prints for numeric commands, and holds it against the engine at fresh points.</summary>
public sealed class EmbeddingTests : IDisposable
{
    private static readonly Case[] Cases =
    [
        new("sojourn --service det(1) --load 0.05..0.6 --quantiles 0.9,0.99", "quantile_p99", [(0.05, 0.6)],
            x => new ProcessorSharing(x[0], JobSizes.Deterministic(1)).Sojourn().Quantile(0.99).Value),
        new("sojourn --service exp(mean=1) --discipline fcfs --load 0.5 --at 0..40", "tail", [(0, 40)], x => Math.Exp(-x[0] / 2)),
        new("sojourn --size 0.5..2 --service det(1) --discipline srpt --load 0.1..0.3 --capacity 1..1e9 --at 0",
            "mean", [(1, 1e9), (0.1, 0.3), (0.5, 2)],
            x => QueueModel.AtLoad(Discipline.ShortestRemainingTime, x[1], JobSizes.Deterministic(1), x[0]).Sojourn(x[2]).Mean().Value),
        new("throughput --service exp(mean=1) --load 0.1..0.8 --capacity 1..2", "weighted_average", [(1, 2), (0.1, 0.8)],
            x => x[0] * (1 - x[1])),
        new("sojourn --service det(3) --load 0.5 --discipline srpt --size 1 --at 0", "mean", [],
            _ => QueueModel.AtLoad(Discipline.ShortestRemainingTime, 0.5, JobSizes.Deterministic(3)).Sojourn(1).Mean().Value),
        new("busy-period --service exp(mean=1) --load 0..2 --at 0", "mean", [(1.1, 2)], _ => double.PositiveInfinity),
    ];

    private readonly string folder = Directory.CreateTempSubdirectory("pssym").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Installed("gcc")]
    public void The_C_compiles_without_warnings_and_agrees() => Check(string.Concat(Cases.Select(item =>
    {
        string calls = item.Calls(point => $"printf(\"%.17g\\n\", {item.Function}({string.Join(", ", point)}));");
        Write("main.c", $"{item.Source("c")}#include <stdio.h>\nint main(void) {{\n{calls}return 0;\n}}\n");
        Run("gcc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c", "-o", "main", "-lm");
        return Run(Path.Combine(folder, "main"));
    })));

    [Installed("python3")]
    public void The_Python_agrees() => Check(string.Concat(Cases.Select(item =>
    {
        Write("main.py", item.Source("python") + item.Calls(point => $"print({item.Function}({string.Join(", ", point)}))"));
        return Run("python3", "-W", "error", "main.py");
    })));

    [Fact]
    public void The_CSharp_compiles_alone_and_agrees()
    {
        string calls = string.Concat(Cases.Select((item, i) => item.Calls(point =>
            $"System.Console.WriteLine(N{i}.Formulas.{item.Function}({string.Join(", ", point)}));")));
        Write("Main.cs", calls + string.Concat(Cases.Select((item, i) => $"namespace N{i} {{\n{item.Source("csharp")}}}\n")));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "pssym.runtimeconfig.json"), Path.Combine(folder, "main.runtimeconfig.json"));
        string runtime = RuntimeEnvironment.GetRuntimeDirectory();
        string compiler = Directory.GetDirectories(Path.Combine(runtime, "../../../sdk"))
            .Select(sdk => $"{sdk}/Roslyn/bincore/csc.dll").Last(File.Exists);
        Run("dotnet", compiler, "-warnaserror", "-warn:9999", "-out:main.dll", $"-lib:{runtime}",
            "-r:System.Private.CoreLib.dll,System.Runtime.dll,System.Console.dll", "Main.cs");
        Check(Run("dotnet", "main.dll"));
    }

    [Fact]
    public void The_FSharp_compiles_without_warnings_and_agrees()
    {
        Write("main.fsx", string.Concat(Cases.Select((item, i) =>
        {
            Write($"F{i}.fs", item.Source("fsharp").Replace("module Formulas", $"module F{i}", StringComparison.Ordinal));
            return $"#load \"F{i}.fs\"\n"
                + item.Calls(point => $"printfn \"%.17g\" (F{i}.{item.Function} {(point is [] ? "()" : string.Join(' ', point))})");
        })));
        Check(Run("dotnet", "fsi", "--warnaserror", "--warn:5", "main.fsx"));
    }

    [Theory]
    [InlineData("sojourn --load 0.1..0.2 --size 9 --quantiles 0.999,0.5 --moments 2",
        "mean variance moment1 moment2 quantile_p99_9 quantile_p50")]
    [InlineData("sojourn --load 0.5,0.25 --discipline fcfs --quantiles 0.5..0.9",
        "mean_load0_5 variance_load0_5 quantile_load0_5 mean_load0_25 variance_load0_25 quantile_load0_25")]
    [InlineData("queue --load 0.1..0.9 --count 0,2", "mean variance probability_count0 probability_count2 relaxation_time")]
    [InlineData("capacity --arrival-rate 1..9 --mean-rate 2 --tolerance 1e-3",
        "capacity load marginal time_average job_average weighted_average")]
    public void Each_row_is_a_function_named_by_what_tells_it_from_the_others(string line, string names)
    {
        Outcome outcome = Pssym.Run(line + " --service exp(mean=1) --as python");
        Assert.Equal(names.Split(' '), Regex.Matches(outcome.Output, @"def ([a-z]\w*)").Select(match => match.Groups[1].Value));
    }

    [Fact]
    public void The_header_gives_the_command_the_domain_and_the_error_and_a_gap_brings_a_warning()
    {
        Outcome outcome = Pssym.Run("queue --service exp(mean=1) --discipline srpt --load 0.5..1.5 --as c");
        Assert.Contains(
            "pssym queue --service \"exp(mean=1)\" --discipline srpt --load 0.5..1.5 --as c", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("Domain: load 0.5..1.5.", outcome.Output, StringComparison.Ordinal);
        Assert.Matches(@"worst error found, with \d+ points not used in the fit, is", Regex.Replace(outcome.Output, @"\n// +", " "));
        Assert.Matches(@"warning: mean misses the tolerance.*NaN for load 0\.999\d+\.\.1\.5", outcome.Error);
    }

    [Fact]
    public void A_command_s_text_cannot_end_a_comment() =>
        Assert.Equal("""a "x*""/y (""*"") \"\$ z" "" 0.1..2""", ShellText.Join(["a", "x*/y (*) \"$\nz", "", "0.1..2"]));

    [Theory]
    [InlineData("--load 0.1..0.9", "Give --as")]
    [InlineData("--load 0.9..0.1 --as c", "smaller number first")]
    [InlineData("--load 0...9 --as c", "no span")]
    [InlineData("--load 1..2 --as c", "steady state")]
    [InlineData("--load 0.5 --found 1..9 --as c", "whole number")]
    [InlineData("--load 0.5 --tolerance 1e-6..1e-3 --as c", "cannot be a span")]
    [InlineData("--load 0.1..0.9 --size 1..2 --at 1..2 --capacity 1..2 --as c", "limit of 3")]
    [InlineData("--load 0.1..0.9 --as c --plot a.svg", "cannot go together")]
    public void Bad_input_is_refused_with_its_cause(string options, string cause) =>
        Assert.Contains(cause, Pssym.Refusal("sojourn --service det(1) " + options), StringComparison.Ordinal);

    private static void Check(string output)
    {
        double[] values = [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(text => double.Parse(text == "inf" ? "Infinity" : text.TrimStart('-'), CultureInfo.InvariantCulture))];
        double[] right = [.. Cases.SelectMany(item => item.Points.Select(point => point is [> 1e9, ..] ? double.NaN : item.Truth(point)))];
        Assert.Equal(right.Length, values.Length);
        Assert.All(
            right.Zip(values), pair => Assert.True(pair.First.Equals(pair.Second) || Math.Abs((pair.Second / pair.First) - 1) <= 1e-6));
    }

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(folder, name), text);

    private string Run(string program, params string[] arguments)
    {
        using Process child =
            Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
        string printed = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        Assert.True(child.ExitCode == 0, $"{program} failed: {printed}");
        return printed;
    }

    private sealed record Case(string Line, string Function, (double From, double To)[] Spans, Func<double[], double> Truth)
    {
        /// <summary>Random points, and one outside the domain.</summary>
        public IEnumerable<double[]> Points
        {
            get
            {
                var random = new Random(5);
                return Enumerable.Range(0, 25).Select(i => Array.ConvertAll(
                    Spans, span => i == 0 ? 2e9 : span.From + (random.NextDouble() * (span.To - span.From))));
            }
        }

        public string Source(string language) =>
            Pssym.Json($"{Line} --time-limit 1e4 --as {language}").Row("source").GetProperty("text").GetString()!;

        public string Calls(Func<string[], string> call) =>
            string.Concat(Points.Select(point =>
                call(Array.ConvertAll(point, x => x.ToString("E17", CultureInfo.InvariantCulture))) + "\n"));
    }
}
