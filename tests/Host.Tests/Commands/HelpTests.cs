namespace PsSymbolic.Host.Tests;

public class HelpTests
{
    public static TheoryData<string> Commands => [.. CommandList.All.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_shows_every_option_and_examples(string name)
    {
        Subcommand command = CommandList.All.Single(other => other.Name == name);
        Outcome help = Pssym.Run($"{name} --help");
        Assert.Equal(0, help.Status);
        Assert.All(command.Flags, flag => Assert.Contains(flag.Name, help.Output, StringComparison.Ordinal));
        Assert.Equal(command.Flags.Length, command.Flags.DistinctBy(flag => flag.Name).Count());
        Assert.Contains($"Examples:\n  pssym {name} ", help.Output, StringComparison.Ordinal);
        Assert.Contains($"  {name} ", Pssym.Run("--help").Output, StringComparison.Ordinal);
    }
}
