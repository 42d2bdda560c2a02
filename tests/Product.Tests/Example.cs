using System.Diagnostics;

namespace PsSymbolic.Product.Tests;

/// <summary>Runs the programs of examples/, which are built with these tests.</summary>
internal static class Example
{
    public static Process Start(string name, params string[] arguments)
    {
        var own = new DirectoryInfo(AppContext.BaseDirectory);
        string folder = Path.Combine(own.Parent!.Parent!.FullName, name, own.Name);
        return Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(folder, name + ".dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            WorkingDirectory = folder,
        })!;
    }

    /// <summary>The output of a run that must succeed.</summary>
    public static string Run(string name, params string[] arguments)
    {
        using Process process = Start(name, arguments);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output.ReplaceLineEndings("\n");
    }
}
