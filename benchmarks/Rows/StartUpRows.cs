namespace PsSymbolic.Benchmarks;

/// <summary>The whole process of a simple installed command, against the least that any .NET program takes.</summary>
internal sealed class StartUpRows : IRows
{
    private const string EmptyProject = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
          </PropertyGroup>
        </Project>
        """;

    public IEnumerable<Row> Measure()
    {
        (string empty, string pssym) = (BuildEmptyProgram(), Programs.Pssym);
        string[] simple = ["sojourn", "--service", "exp(mean=1)", "--load", "0.8"];
        double[] seconds = Timing.Seconds(
            () =>
                Programs.Run(empty, []), () =>
                    Programs.Run(pssym, simple), () => Programs.Run(pssym, [.. simple, "--size", "1", "--at", "5"]));
        yield return Row.Within(
            "pssym sojourn, four percentiles of a random job, whole process", seconds[1], "an empty .NET program", seconds[0], 4);
        yield return Row.Within("pssym sojourn, the tail for one size, whole process", seconds[2], "an empty .NET program", seconds[0], 4);
    }

    private static string BuildEmptyProgram()
    {
        string folder = Directory.CreateDirectory(Path.Combine(Programs.Scratch, "empty")).FullName;
        File.WriteAllText(Path.Combine(folder, "empty.csproj"), EmptyProject);
        File.WriteAllText(Path.Combine(folder, "Program.cs"), "return;");

        // Keeps the checkout's own build settings out.
        File.WriteAllText(Path.Combine(folder, "Directory.Build.props"), "<Project />");
        Programs.Run("dotnet", ["build", folder, "--configuration", "Release", "--disable-build-servers"]);
        return Path.Combine(folder, "bin", "Release", "net10.0", "empty");
    }
}
