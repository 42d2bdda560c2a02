using System.Diagnostics;

namespace PsSymbolic.Benchmarks;

/// <summary>Other processes: the peers, and our own command as a user installs it.</summary>
internal static class Programs
{
    private static readonly Lazy<string> InstalledTool = new(Install);

    public static string Checkout { get; } = FindCheckout();

    /// <summary>A folder for what the benchmarks build.</summary>
    public static string Scratch => Directory.CreateDirectory(Path.Combine(Checkout, "artifacts", "benchmarks")).FullName;

    /// <summary>The path of <c>pssym</c>: the variable PSSYM if set, or else packed and installed from this checkout.</summary>
    public static string Pssym => InstalledTool.Value;

    /// <summary>Whether a program of this name is on the path.</summary>
    public static bool Exists(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, name)) || File.Exists(Path.Combine(folder, name + ".exe")));

    public static bool HasPythonModule(string module) =>
        Exists("python3") && Run("python3", ["-c", $"import importlib.util as u; print(bool(u.find_spec('{module}')))"]).Trim() == "True";

    /// <summary>Runs a program to its end, and gives its standard output.</summary>
    /// <exception cref="InvalidOperationException">It failed, or ran for over five minutes.</exception>
    public static string Run(string program, string[] arguments, string input = "", params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in variables)
        {
            start.Environment[name] = value;
        }

        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            throw new InvalidOperationException($"{program} ran for over five minutes.");
        }

        return process.ExitCode == 0
            ? output.Result
            : throw new InvalidOperationException($"{program} failed: {errors.Result}{output.Result}");
    }

    private static string Install()
    {
        if (Environment.GetEnvironmentVariable("PSSYM") is { Length: > 0 } given)
        {
            return given;
        }

        string folder = Path.Combine(Scratch, "tool"), packages = Path.Combine(folder, "packages");
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        Run("dotnet", ["pack", Path.Combine(Checkout, "src", "Host"), "--output", packages, "--disable-build-servers"]);
        Run("dotnet", ["tool", "install", "PsSymbolic.Tool", "--tool-path", folder, "--source", packages]);
        return Path.Combine(folder, "pssym");
    }

    private static string FindCheckout()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PsSymbolic.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The benchmarks must run inside the checkout.");
        }

        return folder.FullName;
    }
}
