using System.Globalization;
using System.Text.RegularExpressions;
using PsSymbolic.Tests;

namespace PsSymbolic.Product.Tests;

/// <summary>Runs the commands that the README, the manual and the help pages show.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory();

    public static TheoryData<string> Pages =>
        [
            "README.md", .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
                .Select(path => "docs/" + Path.GetFileName(path)),
        ];

    public static TheoryData<string> HelpExamples =>
        [
            .. CommandList.All.SelectMany(
                command =>
                    command.Examples.Where(line => !command.Flags.Any(flag => flag.Placeholder == "FILE" && line.Contains(flag.Name)))),
        ];

    public void Dispose() => scratch.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(HelpExamples))]
    public void A_help_example_runs(string line) => Assert.NotEmpty(Run(line["pssym ".Length..]));

    /// <summary>A text block right after a block of commands holds lines of their output.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void A_page_s_commands_run_and_print_what_it_shows(string page)
    {
        string text = File.ReadAllText(Path.Combine(Repository.Root, page)).Replace("\\\n", " ", StringComparison.Ordinal);
        foreach (Match block in Block().Matches(text))
        {
            string[] printed =
                [.. Command().Matches(block.Groups["commands"].Value).SelectMany(command => Run(command.Groups[1].Value).Split('\n'))];
            foreach (string shown
                in printed.Length == 0 ? [] : block.Groups["output"].Value.Split('\n').Where(line => line.Trim() is not ("" or "...")))
            {
                Assert.True(
                    printed.Any(line => Agree(shown, line)), $"{page} shows\n{shown}\nbut the output is\n{string.Join('\n', printed)}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_page_s_links_lead_to_files(string page)
    {
        string path = Path.Combine(Repository.Root, page);
        IEnumerable<string> targets = Link().Matches(Block().Replace(File.ReadAllText(path), "")).Select(link => link.Groups[1].Value);
        Assert.All(targets, target => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, target)), target));
    }

    [Fact]
    public void The_command_s_page_names_every_option()
    {
        string text = string.Concat(
            ((string[])["command.md", "input-files.md"]).Select(page => File.ReadAllText(Path.Combine(Repository.Root, "docs", page))));
        IEnumerable<string> names =
            CommandList.All.SelectMany(command => command.Flags.SelectMany(flag => flag.Choices.Prepend(flag.Name)).Prepend(command.Name));
        Assert.Empty(names.Distinct().Where(name => !Regex.IsMatch(text, $@"(?<![\w-]){name}(?![\w-])")).ToList());
    }

    /// <summary>The last digits, the errors and the methods may differ between machines, so a line is compared up to its error.</summary>
    private static bool Agree(string shown, string printed)
    {
        string[] want =
            shown.Split(' ', StringSplitOptions.RemoveEmptyEntries), got = printed.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        int last = Array.FindLastIndex(want, word => Number(word) is not null);
        int count = last >= 2 && last + 1 < want.Length && Number(want[last - 1]) is not null ? last : want.Length;
        double error = count < want.Length ? Number(want[last])!.Value : 0;
        bool Same(int i) => want[i] == got[i] || ((Number(want[i]), Number(got[i])) is ({ } one, { } other)
            && Math.Abs(one - other)
                <= (1e-6 * Math.Abs(one)) + (i == count - 1 ? 12 * error : 0) + Math.Max(Last(want[i]), Last(got[i])));

        // A table with no errors shows the digits that they leave.
        double Last(string word) => count == want.Length && word.Contains('.') && !word.Contains('e')
            ? Math.Pow(10, word.IndexOf('.') + 1 - word.Length)
            : 0;
        return (count < want.Length ? got.Length > count : got.Length == count) && Enumerable.Range(0, count).All(Same);
    }

    private static double? Number(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    [GeneratedRegex(@"^```\w*\n(?<commands>.*?)^```\n(\s*```text\n(?<output>.*?)^```)?", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^(?:\$ )?(?:pssym|dotnet run .*--project src/Host .*?--) (.*?)(?: +#.*| > \S+)?$", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"\]\((?!https?:)([\w./-]+)(?:#[\w-]*)?\)")]
    private static partial Regex Link();

    /// <summary>Runs a line as if from the root of the checkout, with any plot sent elsewhere.</summary>
    private string Run(string line)
    {
        string[] words = Array.ConvertAll(Pssym.Split(line), word =>
            word.EndsWith(".svg", StringComparison.Ordinal) ? Path.Combine(scratch.FullName, Path.GetFileName(word))
            : word.StartsWith("examples/", StringComparison.Ordinal) ? Path.Combine(Repository.Root, word)
            : word);
        Outcome outcome = Pssym.Run(words);
        Assert.True(
            outcome.Status == 0 && !outcome.Error.Contains("has no effect", StringComparison.Ordinal), $"pssym {line}\n{outcome.Error}");
        return (outcome.Output + outcome.Error).Replace(Repository.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
    }
}
