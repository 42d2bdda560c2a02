using System.Text;

namespace PsSymbolic.Host.Tests;

public class ReaderFuzzTests
{
    private static readonly string[] Seeds =
    [
        "187.5\n1 0.25\n1 0.5\n300 1\n",
        "Title\nwhen;name;size\n13.04.2014 10:00;\"a;b\";1.234,5\n14.04.2014 10:00;c;17\n",
        "t,n\r\n1397433540000,5\r\n1397433840000,\"1,200\"\r\n",
        "#Fields: date time n_total\n24/01/15 23:59:00.123456789 CET 7\n24/01/16 00:04:00 CET 9\nMax 9\n",
        "\"gap\" \"50%\"\n\"1\" 0:01.5 3\n\"2\" 0:02.5 NA\n\"3\" 1:02.5 4\n",
        "Dec 31 23:59:09 5\nJan  1 00:04:09 -\nJan  1 00:09:09 6\n",
        "# c\n2014-04-13 23:59:00 25 %\n2014-04-14 00:04:00 100 %\n",
    ];

    private static readonly string[] Pieces =
        [
            ",", ";", "\t", " ", "\n", "\r", "\"", ".", "-", "%", "#", "e", "1e308", "-1e308", "0", "000", ":", "/", "'", "=", "\0",
            "\u00A0", "NaN", "Total", "sep=;\n",
        ];

    [Fact]
    public void A_damaged_text_is_read_soundly_or_refused()
    {
        var random = new Random(5);
        int read = 0;
        for (int trial = 0; trial < 2100; trial++)
        {
            string text = Seeds[trial % Seeds.Length];
            for (int change = random.Next(1, 6); change > 0; change--)
            {
                int at = random.Next(text.Length + 1);
                text = text.Remove(at, Math.Min(random.Next(4), text.Length - at)).Insert(at, Pieces[random.Next(Pieces.Length)]);
            }

            read += ReadEveryWay(Encoding.UTF8.GetBytes(text));
        }

        Assert.InRange(read, 200, 6000);
    }

    [Fact]
    public void A_damaged_workbook_is_read_soundly_or_refused()
    {
        var random = new Random(6);
        byte[] book = Files.Workbook(("S", "t|n\n1|0.5\n2|1"));
        Assert.Equal(4, ReadEveryWay(book));
        for (int trial = 0; trial < 100; trial++)
        {
            byte[] damaged = trial % 10 == 0 ? book[..random.Next(book.Length)] : [.. book];
            damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            ReadEveryWay(damaged);
        }
    }

    private static int ReadEveryWay(byte[] bytes)
    {
        Func<InputFile, double[]>[] readers =
        [
            file => Samples.Read(file, bytes.Length % 2 == 0 || bytes[0] == 'P' ? "2" : null).ToArray(),
            file => CdfTable.Read(file) is var table ? [.. table.Sizes, .. table.Shares] : [],
            file => RateSeries.Read(file, null, null) is var series ? [.. series.Starts, .. series.Values.Where(double.IsFinite)] : [],
            file => JobTrace.Read(file, null, null) is var trace ? [.. trace.Arrivals.Span, .. trace.Sizes.Span] : [],
        ];
        return readers.Count(reader =>
        {
            double[] numbers = [];
            Exception? failure = Record.Exception(() => numbers = reader(Files.Of(bytes)));
            bool sound = failure is null
                ? numbers.Length > 0 && numbers.All(number => number >= 0 && double.IsFinite(number))
                : failure is PsSymbolicException;
            Assert.True(sound, $"{Encoding.UTF8.GetString(bytes)}\n{failure}");
            return failure is null;
        });
    }
}
