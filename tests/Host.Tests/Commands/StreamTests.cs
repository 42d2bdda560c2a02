using System.Diagnostics;

namespace PsSymbolic.Host.Tests;

/// <summary>Runs the real program under a shell that closes its streams.</summary>
public class StreamTests
{
    private const string Sweep = "sojourn --service 'exp(mean=1)' --load 0.01:0.99:1e-5";

    [Installed("bash")]
    public void A_closed_pipe_stops_a_sweep() => Assert.Equal("141\n", Shell($"{Sweep} | head -n 1 >/dev/null; echo ${{PIPESTATUS[0]}}"));

    [Installed("bash")]
    public void A_closed_output_is_refused_with_one_message() =>
        Assert.Matches("^error: The output could not be written[^\n]*\n2\n$", Shell("--version 2>&1 >&-; echo $?"));

    [Installed("bash")]
    public void A_closed_error_stream_loses_only_the_messages() => Assert.Equal("2\n", Shell("sojurn 2>&-; echo $?"));

    [Installed("bash")]
    public void A_closed_input_is_an_empty_file() =>
        Assert.Equal("2\n", Shell("sojourn --service-samples - --load 0.5 <&- 2>&-; echo $?"));

    private static string Shell(string rest)
    {
        string[] words = ["-c", $"dotnet \"$0\" {rest}", Path.Combine(AppContext.BaseDirectory, "pssym.dll")];
        using Process shell = Process.Start(new ProcessStartInfo("bash", words) { RedirectStandardOutput = true })!;
        return shell.StandardOutput.ReadToEnd();
    }
}
