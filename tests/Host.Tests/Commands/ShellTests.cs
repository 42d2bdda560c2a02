using System.Globalization;
using System.Text.Json;
using PsSymbolic.Numeric;

namespace PsSymbolic.Host.Tests;

/// <summary>Options, sweeps and formats, on a command whose answers are known.</summary>
public class ShellTests
{
    [Theory]
    [InlineData("sojurn", "Did you mean sojourn?")]
    [InlineData("sojourn --laod 0.5", "Did you mean --load?")]
    [InlineData("sojourn --quantile=0.5", "Did you mean --quantiles?")]
    [InlineData("sojourn -load 0.5", "Did you mean --load?")]
    [InlineData("sojourn --discipline fcsf", "Did you mean fcfs?")]
    [InlineData("sojourn --load", "--load needs a value")]
    [InlineData("sojourn --load --size 1", "--load needs a value")]
    [InlineData("sojourn --load --typo", "--load needs a value")]
    [InlineData("sojourn --load 0.5 --load 0.6", "twice")]
    [InlineData("sojourn --service erlang(k=2, mean=1)", "in quotes")]
    [InlineData("sojourn --load NaN", "--load needs a finite number")]
    [InlineData("sojourn --load 0.5", "--service")]
    [InlineData("sojourn --service det(1)", "--arrival-rate")]
    [InlineData("sojourn --service det(1) --load 0.5 --arrival-rate 1", "cannot go together")]
    [InlineData("sojourn --service det(1) --load -0.5", "negative")]
    [InlineData("sojourn --service-cdf @nowhere.txt --load 0.5", "no file @nowhere.txt")]
    [InlineData("sojourn [x] --service det(1) --load 0.5", "'[x]' belongs to no option")]
    [InlineData("sojourn --service-cdf . --load 0.5", "folder")]
    [InlineData("sojourn --load 0:1:1e-3 --size 0:1:1e-3", "limit")]
    public void Bad_input_gets_one_line_that_names_the_cause(string line, string cause)
    {
        string message = Pssym.Refusal(line);
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Single(message.TrimEnd().Split('\n'));
    }

    [Theory]
    [InlineData("sojourn --discipline dps")]
    [InlineData("sojourn --discipline spt")]
    [InlineData("sojourn --discipline lps")]
    [InlineData("sojourn --limit 3")]
    [InlineData("sojourn --servers 2")]
    [InlineData("throughput --trace a.csv")]
    [InlineData("surge --service det(1)")]
    [InlineData("queue --max-size 1")]
    public void A_word_of_another_meaning_gets_no_hint(string line) =>
        Assert.DoesNotContain("Did you mean", Pssym.Refusal(line), StringComparison.Ordinal);

    [Fact]
    public void A_sweep_marks_the_points_that_have_no_answer_and_goes_on()
    {
        const string Line = "sojourn --service det(1) --quantiles 0.5 --format csv --load ";
        Outcome outcome = Pssym.Run(Line + "1.5,0.5,1,0.75");
        string[] lines = outcome.Output.Split('\n');
        Assert.Equal((0, "quantity,load,p,value,error,method,basis"), (outcome.Status, lines[0]));
        Assert.Equal(["no_answer,1.5", "mean,0.5", "no_answer,1", "mean,0.75"], lines.Where(line => line is ['n' or 'm', ..])
            .Select(line => string.Join(',', line.Split(',')[..2])));
        Assert.StartsWith("warning: There is no answer at 2 of the 4 points. At --load 1.5:", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("At --load 1: The load is 1", Pssym.Refusal(Line + "1,2"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sweep_streams_in_order_with_a_column_for_each_swept_option()
    {
        string[] lines = Run("x --a 1:200 --b 10,20 --format csv").Output.TrimEnd().Split('\n');
        Assert.Equal("quantity,a,b,value,error,method,basis", lines[0]);
        Assert.Equal(
            Enumerable.Range(1, 200).SelectMany(a => ((int[])[10, 20]).Select(b => $"product,{a},{b},{a * b},0,exact,proved")),
            lines[1..]);
    }

    [Fact]
    public void A_table_has_one_heading_for_the_whole_sweep() =>
        Assert.Equal(
            ["a quantity value error method basis", "1 product 1 0 exact proved", "0.25 product 0.25 0 exact proved"],
            Words(Run("x --a 1,1/4").Output));

    [Fact]
    public void A_refused_point_is_named_and_the_rows_before_it_are_whole_json()
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        InvalidInputException refusal = Assert.Throws<InvalidInputException>(() => Run("x --a 2,1,0,5 --format json", output));
        Assert.StartsWith("At --a 0: ", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(2, new Outcome(2, output.ToString(), "").Rows.Length);
    }

    [Fact]
    public void Remarks_come_once_on_standard_error_and_in_the_json()
    {
        Outcome outcome = Run("x --a 1,2 --rough --unused 3 --format json");
        string[] lines = outcome.Error.TrimEnd().Split('\n');
        Assert.Equal(3, lines.Length);
        Assert.Equal("note: A note.", lines[0]);
        Assert.StartsWith("warning: The tolerance is out of reach", lines[1], StringComparison.Ordinal);
        Assert.Equal("warning: --unused has no effect on this answer.", lines[2]);
        Assert.Equal(3, JsonSerializer.Deserialize<JsonElement>(outcome.Output).GetProperty("notes").GetArrayLength());
        Assert.Equal("Infinity", outcome.Row("rough").GetProperty("value").GetString());
    }

    [Fact]
    public void A_user_s_text_stays_text_in_json_and_csv()
    {
        const string Text = "=a\\b,\u0001\nλ";
        Outcome json = Run($"{Text} --echo --format json");
        Assert.Equal(Text, json.Formula("echo"));
        Assert.Equal("lambda/mu", json.Row("echo").GetProperty("where").GetProperty("rho").GetString());
        Assert.Equal($"quantity,formula,where\necho,\" {Text}\",rho = lambda/mu\n", Run($"{Text} --echo --format csv").Output);
    }

    [Fact]
    public void A_formula_may_start_with_a_minus()
    {
        Assert.Equal("echo = -x\n  where rho = lambda/mu\n", Run("--echo -- -x").Output);
        Assert.Equal("echo = -x\n  where rho = lambda/mu\n", Run("-x --echo").Output);
    }

    [Fact]
    public void Ctrl_C_stops_with_the_status_of_an_interrupt()
    {
        Outcome outcome = Pssym.Run("sojourn --service det(1) --load 0.1:0.9:0.1", cancellation: new CancellationToken(canceled: true));
        Assert.Equal((130, "", "Stopped.\n"), (outcome.Status, outcome.Output, outcome.Error));
    }

    [Fact]
    public void The_output_is_the_same_in_a_culture_with_decimal_commas()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        string[] lines = ["x --a 0.5:1.5:0.5", "x --a 1.5e-7 --format csv", "x --a 1234.5 --format json"];
        string[] expected = Array.ConvertAll(lines, line => Run(line).Output);
        try
        {
            CultureInfo.CurrentCulture = commas;
            Assert.Equal(expected, Array.ConvertAll(lines, line => Run(line).Output));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static IEnumerable<string> Words(string table) =>
        table.TrimEnd().Split('\n').Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

    private static Outcome Run(string line, StringWriter? kept = null)
    {
        using var fresh = new StringWriter(CultureInfo.InvariantCulture);
        using var error = new StringWriter(CultureInfo.InvariantCulture);
        var terminal = new Terminal(kept ?? fresh, error, () => Stream.Null, ShowsProgress: false);
        new Execution(new CommandLine(new Product(), line.Split(' '), terminal.OpenInput), terminal).Run(default);
        return new Outcome(0, fresh.ToString(), error.ToString());
    }

    private sealed class Product : Subcommand
    {
        private static readonly Flag Word = Flag.Argument("FORMULA", ""), A = Flag.Number("--a", "", ""), B = Flag.Number("--b", "", "");
        private static readonly Flag Rough = Flag.Switch("--rough", ""), Echo = Flag.Switch("--echo", "");

        public override string Name => "product";

        public override string Summary => "";

        public override string[] Examples => [];

        public override Flag[] Flags => [Word, A, B, Rough, Echo, Flag.Number("--unused", "", "")];

        public override void Answer(Request request, Report report)
        {
            string word = request.RequiredText(Word);
            if (request.Has(Echo))
            {
                report.AddFormula("echo", word, [new("rho", "lambda/mu")]);
                return;
            }

            report.Add("product", Estimate.Exact(request.Positive(A)!.Value * (request.Number(B) ?? 1)));
            if (request.Has(Rough))
            {
                report.Note("A note.");
                report.Add("rough", new Estimate(double.PositiveInfinity, 0, "exact") { MissesTolerance = true });
            }
        }
    }
}
