using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>Compiles and runs the generated files, and holds their values against the formulas' own.</summary>
public sealed class SourceTests : IDisposable
{
    private static readonly (NamedFormula Source, double[] Point, double Value)[] Cases = [.. MakeCases()];

    private readonly string folder = Directory.CreateTempSubdirectory("pssym").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [NeedsProgram("gcc")]
    public void The_C_compiles_without_warnings_and_gives_the_values()
    {
        Write("formulas.c", Source(SourceLanguage.C));
        string calls = Calls((name, point) => $"printf(\"%.17g\\n\", {name}({string.Join(", ", point)}));");
        Write("main.c", $"#include \"formulas.c\"\n#include <stdio.h>\nint main(void) {{\n{calls}\n}}\n");
        Run("gcc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c", "-o", "main", "-lm");
        Check(Run(Path.Combine(folder, "main")));
    }

    [NeedsProgram("python3")]
    public void The_Python_gives_the_values()
    {
        Write("main.py", Source(SourceLanguage.Python) + Calls((name, point) => $"print({name}({string.Join(", ", point)}))"));
        Check(Run("python3", "main.py"));
    }

    [Fact]
    public void The_CSharp_compiles_alone_and_gives_the_values()
    {
        Write("Formulas.cs", Source(SourceLanguage.CSharp));
        Write("Main.cs", Calls((name, point) =>
            $"System.Console.WriteLine(System.FormattableString.Invariant($\"{{Formulas.{name}({string.Join(", ", point)})}}\"));"));
        Write("main.runtimeconfig.json", """{"runtimeOptions": {"framework": {"name": "Microsoft.NETCore.App", "version": "10.0.0"}}}""");

        // The compiler is called directly, as a project's restore and build would take several times as long.
        string sdk = Run("dotnet", "--list-sdks").Split('\n', StringSplitOptions.RemoveEmptyEntries)[^1].Trim();
        string compiler = Path.Combine(sdk[(sdk.IndexOf('[') + 1)..^1], sdk[..sdk.IndexOf(' ')], "Roslyn", "bincore", "csc.dll");
        string[] libraries = ["System.Private.CoreLib", "System.Runtime", "System.Console", "System.Runtime.Numerics"];
        IEnumerable<string> references = libraries.Select(name => $"-r:{RuntimeEnvironment.GetRuntimeDirectory()}{name}.dll");
        Run("dotnet", [compiler, "-nologo", "-warnaserror", "-out:main.dll", .. references, "Formulas.cs", "Main.cs"]);
        Check(Run("dotnet", "main.dll"));
    }

    [Fact]
    public void The_FSharp_runs_and_gives_the_values()
    {
        Write("Formulas.fs", Source(SourceLanguage.FSharp));
        Write("main.fsx", "#load \"Formulas.fs\"\n" + Calls((name, point) =>
            $"printfn \"%.17g\" (Formulas.{name} {(point is [] ? "()" : string.Join(' ', point))})"));
        Check(Run("dotnet", "fsi", "--warnaserror", "main.fsx"));
    }

    [Fact]
    public void Abbreviations_are_local_variables_and_parameters_are_alphabetical()
    {
        KeyValuePair<Symbol, Expr>[] where = [new(new("rho"), Expr.Parse("lambda/mu")), new(new("unused"), Expr.Parse("q"))];
        Assert.EndsWith(
            "def mean(lambda_, mu, u):\n    rho = lambda_ / mu\n    return u / (1.0 - rho)\n",
            FormulaExport.Source(SourceLanguage.Python, new NamedFormula("mean", Expr.Parse("u/(1-rho)"), where)));
    }

    [Fact]
    public void Greek_parameters_are_ordered_as_they_are_spelled() =>
        Assert.Contains(
            "double mean(double lambda, double mu, double u)",
            FormulaExport.Source(SourceLanguage.C, new NamedFormula("mean", Expr.Parse("u/(1-λ/μ)"))));

    [Fact]
    public void A_hostile_function_name_stays_a_name() =>
        Assert.Contains("double x1u0028u0029u003bu000au0023(void)", FormulaExport.Source(SourceLanguage.C, new NamedFormula("1();\n#", 1)));

    private static IEnumerable<(NamedFormula, double[], double)> MakeCases()
    {
        string[] texts =
        [
            "2/3",
            "lambda+2*λ+3*lambda_+4*double+5*class+6*t1*sin(t1+1)^2+7*Math*math+8*I*NAN*M_PI+9*pow^log+None*fun*é*let*Complex*roots*linux",
            "x*rootsum(r, r^3+x*r+1, exp(r*y)*2^r*abs(r)/(3*r^2+x)) + rootsum(q, (q+1e4)*(q+1)*(q+1e-4), if(x<y, 1, 1/q))",
            "if(x>5, ln(x-5)*(1+ln(x-5)), mod(-x, y)) + if(x==y, 1, 2) + if(x!=y, 1e30*x, 2)/1e30",
        ];
        var random = new RandomFormulas(22, realOnly: true);
        foreach ((int index, Expr formula) in texts.Select(Expr.Parse).Concat(Enumerable.Range(0, 60).Select(_ => random.Next())).Index())
        {
            Symbol[] symbols = [.. formula.FreeSymbols().OrderBy(s => GreekLetters.ToAscii(s.Name), StringComparer.OrdinalIgnoreCase)];
            double[] point = [.. symbols.Select((_, k) => 0.613 + (0.377 * k))];
            double value = new Evaluator([formula], symbols).At(point);
            if (index < texts.Length || Math.Abs(value) < 1e6)
            {
                yield return (new NamedFormula($"moment{index}", formula), point, value);
            }
        }
    }

    private static string Source(SourceLanguage language) => FormulaExport.Source(language, Cases.Select(item => item.Source));

    private static string Calls(Func<string, string[], string> call) =>
        string.Join('\n', Cases.Select(item =>
            call(item.Source.Name, [.. item.Point.Select(x => x.ToString(CultureInfo.InvariantCulture))])));

    private static void Check(string output)
    {
        double[] values =
            [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(x => double.Parse(x, CultureInfo.InvariantCulture))];
        Assert.Equal(Cases.Length, values.Length);
        Assert.All(Cases.Zip(values), pair => Assert.True(Math.Abs(pair.First.Value - pair.Second) <= 1e-11 * (1 + Math.Abs(pair.Second))));
    }

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(folder, name), text);

    private string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors.Result + output);
        return output;
    }

    /// <summary>A test that is skipped, by name, where a program is not on the path.</summary>
    [AttributeUsage(AttributeTargets.Method)]
    private sealed class NeedsProgramAttribute : FactAttribute
    {
        public NeedsProgramAttribute(string program)
        {
            string[] path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
            Skip = path.Any(place => File.Exists(Path.Combine(place, program))) ? null : $"{program} is missing";
        }
    }
}
