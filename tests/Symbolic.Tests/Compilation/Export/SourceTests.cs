using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>Compiles and runs the generated files, and holds their values against the formulas' own.</summary>
public sealed class SourceTests : IDisposable
{
    private static readonly Case[] Cases = [.. MakeCases()];

    private readonly string folder = Directory.CreateTempSubdirectory("pssym").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [NeedsProgram("gcc")]
    public void The_C_compiles_without_warnings_and_gives_the_values()
    {
        Write("formulas.c", Source(SourceLanguage.C));
        string calls = Calls(
            ("NAN", "INFINITY", "({0} + {1} * I)"),
            call => $"{{ double complex z = {call}; printf(\"%.17g %.17g\\n\", creal(z), cimag(z)); }}");
        Write("main.c", $"#include \"formulas.c\"\n#include <stdio.h>\nint main(void) {{\n{calls}\n}}\n");
        Run("gcc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c", "-o", "main", "-lm");
        Check(Run(Path.Combine(folder, "main")));
    }

    [NeedsProgram("python3")]
    public void The_Python_gives_the_values()
    {
        Write("main.py", Source(SourceLanguage.Python) + Calls(
            ("math.nan", "math.inf", "complex({0}, {1})"),
            call => $"z = {call.Replace("_complex", "", StringComparison.Ordinal)}; print(z.real, z.imag)"));
        Check(Run("python3", "main.py"));
    }

    [Fact]
    public void The_CSharp_compiles_alone_and_gives_the_values()
    {
        Write("Formulas.cs", Source(SourceLanguage.CSharp));
        Write("Main.cs", "using System;\nusing System.Numerics;\nComplex z;\n" + Calls(
            ("double.NaN", "double.PositiveInfinity", "new Complex({0}, {1})"),
            call => $"z = Formulas.{call}; Console.WriteLine(FormattableString.Invariant($\"{{z.Real}} {{z.Imaginary}}\"));"));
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
        const string Start = """
            #load "Formulas.fs"
            open System.Numerics
            let show (z: Complex) = printfn "%.17g %.17g" z.Real z.Imaginary

            """;
        Write("main.fsx", Start + Calls(
            ("nan", "infinity", "Complex({0}, {1})"), call => $"show (Formulas.{call} + Complex.Zero)", isCurried: true));
        Check(Run("dotnet", "fsi", "--warnaserror", "main.fsx"));
    }

    [Fact]
    public void Abbreviations_are_local_variables_and_parameters_are_alphabetical()
    {
        KeyValuePair<Symbol, Expr>[] where = [new(new("rho"), Expr.Parse("lambda/mu")), new(new("unused"), Expr.Parse("q"))];
        string source = FormulaExport.Source(SourceLanguage.Python, new NamedFormula("mean", Expr.Parse("u/(1-rho)"), where));
        Assert.Contains("def mean(lambda_, mu, u):\n", source);
        Assert.Contains("rho = lambda_ / mu\n", source);
        Assert.DoesNotContain("unused", source);
    }

    [Theory]
    [InlineData(SourceLanguage.C, "pssym a * / b / * c ? ?/")]
    [InlineData(SourceLanguage.Python, "pssym a */ b /* c ??/")]
    public void The_header_gives_the_domain_and_a_command_that_cannot_end_it(SourceLanguage language, string shown)
    {
        NamedFormula mean = new("mean", KnownValues.Parse("1/(1-x)", "0<x<1"));
        string[] lines = FormulaExport.Source(language, [mean], "pssym a */ b\n/* c ??/").Split('\n');
        Assert.EndsWith(shown, lines[0]);
        Assert.EndsWith("Domain: 0 < x, x < 1.", lines[1]);
    }

    [Fact]
    public void Greek_parameters_are_ordered_as_they_are_spelled() =>
        Assert.Contains(
            "double mean(double lambda, double mu, double u)",
            FormulaExport.Source(SourceLanguage.C, new NamedFormula("mean", Expr.Parse("u/(1-λ/μ)"))));

    [Fact]
    public void A_hostile_function_name_stays_a_name() =>
        Assert.Contains("double x1u0028u0029u003bu000au0023(void)", FormulaExport.Source(SourceLanguage.C, new NamedFormula("1();\n#", 1)));

    private static IEnumerable<Case> MakeCases()
    {
        string[] texts =
        [
            "2/3",
            "lambda+2*λ+3*lambda_+4*double+5*class+6*t1*sin(t1+1)^2+7*Math*math+8*I*NAN*M_PI+9*pow^log+None*fun*é*let*Complex*roots*linux",
            "value*table/(e1-part)+ps_precise*float*Tables-infinity",
            "x*rootsum(r, r^3+x*r+1, exp(r*y)*2^r*abs(r)/(3*r^2+x)) + rootsum(q, (q+1e4)*(q+1)*(q+1e-4), if(x<y, 1, 1/q))",
            "if(x>5, ln(x-5)*(1+ln(x-5)), mod(-x, y)) + if(x==y, 1, 2) + if(x!=y, 1e30*x, 2)/1e30",
            "x*1e400/(1e399+x/x)",
        ];
        static Symbol[] Parameters(Expr formula) =>
            [.. formula.FreeSymbols().OrderBy(s => GreekLetters.ToAscii(s.Name), StringComparer.OrdinalIgnoreCase)];
        int count = 0;
        foreach (Expr formula in texts.Select(Expr.Parse))
        {
            Complex[] point = [.. Parameters(formula).Select((_, k) => new Complex(0.613 + (0.377 * k), 0))];
            Reference truth = Reference.Of(formula, Parameters(formula), point)!;
            yield return new(new($"f{count++}", formula), point, value => truth.Share(value) <= 1);
        }

        foreach ((string text, string assumed, double[] point, double known) in KnownValues.All)
        {
            NamedFormula source = new($"f{count++}", KnownValues.Parse(text, assumed));
            yield return new(source, [.. point.Select(x => new Complex(x, 0))], value => KnownValues.Agree(known, value.Real));
        }

        foreach (bool isReal in new[] { true, false })
        {
            var hard = new HardFormulas(22, isReal);
            foreach (Expr formula in Enumerable.Range(0, (isReal ? 20 : 8) * HardFormulas.Rounds).Select(_ => hard.Next()))
            {
                Symbol[] symbols = Parameters(formula);
                NamedFormula source = new($"f{count++}", formula) { ComplexParameters = isReal ? [] : symbols };
                foreach (Complex[] point in Enumerable.Range(0, 6).Select(_ => hard.Point()[..symbols.Length]))
                {
                    if (Reference.Of(formula, symbols, point) is { } truth)
                    {
                        yield return new(source, point, value => isReal ? truth.Accepts(value.Real) : truth.Share(value) <= 1);
                    }
                }
            }
        }
    }

    private static string Source(SourceLanguage language) => FormulaExport.Source(language, Cases.Select(item => item.Source).Distinct());

    private static string Calls((string NaN, string Infinity, string Complex) spelling, Func<string, string> print, bool isCurried = false)
    {
        string Number(double x) => double.IsNaN(x) ? spelling.NaN
            : double.IsInfinity(x) ? (x < 0 ? "-" : "") + spelling.Infinity
            : x.ToString("e16", CultureInfo.InvariantCulture);
        return string.Join('\n', Cases.Select(item =>
        {
            bool isComplex = item.Source.ComplexParameters.Count > 0;
            IEnumerable<string> point = item.Point.Select(
                z => isComplex ? string.Format(null, spelling.Complex, Number(z.Real), Number(z.Imaginary)) : Number(z.Real));
            return print($"{item.Source.Name}{(isComplex ? "_complex" : "")} ({string.Join(isCurried ? ") (" : ", ", point)})");
        }));
    }

    private static void Check(string output)
    {
        static double Parse(string text) =>
            double.Parse(text.EndsWith("inf", StringComparison.Ordinal) ? text + "inity" : text, CultureInfo.InvariantCulture);
        Complex[] values =
        [
            .. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' '))
                .Select(parts => new Complex(Parse(parts[0]), Parse(parts[1]))),
        ];
        Assert.Equal(Cases.Length, values.Length);
        string[] faults =
        [
            .. Cases.Zip(values).Where(pair => !pair.First.IsRight(pair.Second))
                .Select(pair => $"{pair.First.Source.Formula} at {string.Join(", ", pair.First.Point)} gives {pair.Second}"),
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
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

    private sealed record Case(NamedFormula Source, Complex[] Point, Func<Complex, bool> IsRight);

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
