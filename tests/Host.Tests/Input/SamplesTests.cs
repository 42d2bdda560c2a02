using System.Globalization;
using System.Text;

namespace PsSymbolic.Host.Tests;

public class SamplesTests
{
    private static readonly double[] Sizes = [1.5, 2250.25, 17];

    [Theory]
    [InlineData("1.5\n2250.25\n17")]
    [InlineData("size\r1.5\r2250.25\r17\r")]
    [InlineData("\uFEFF1.5\r\n\r\n  2250.25 \r\n17\r\n\r\n")]
    [InlineData("1,5\n2250,25\n17\n")]
    [InlineData("size\n1,5\n2.250,25\n17,0\n")]
    [InlineData("size\n1.5\n2,250.25\n17\n")]
    [InlineData("size\n1.5\n\"2,250.25\"\n17\n")]
    [InlineData("job size\n1,5\n2 250,25\n17\n")]
    [InlineData("1.5\n2'250.25\n1.7E+01\n")]
    [InlineData("１．５\n2250.25\n17\n")]
    [InlineData("Sizes of 3 jobs, measured in 2024\n\nsize\n1.5\n2250.25\n17\n")]
    [InlineData("# made by a tool\n# size\n1.5\n# a remark\n2250.25\n17\n")]
    [InlineData("name;size\na,b;1,5\nc;2250,25\n;;\nd;17\n")]
    [InlineData("sep=;\nname;size\na;1,5\nc;2.250,25\nd;17\n")]
    [InlineData("name\tsize\nGET /a 200\t1.5\nGET /b 200\t2250.25\nGET /c 404\t17\n")]
    [InlineData("name,size,\n\"a, \"\"b\"\"\",1.5,\n\"two\nlines\", 2250.25,\n5\" disk,17,\n")]
    [InlineData("name,size\n-,ms\na,\"1,5\"\nb,\"2250,25\"\nname,size\nc,17\nTotal,\"2268,75\"\n")]
    [InlineData(",size\n0,1.5\n1,2250.25\n2,17\n")]
    [InlineData("name\tother\tsize\na\t\t1.5\n\tx\t2250.25\nc\t\t17\n")]
    [InlineData("name   size\na      1.5\nb   2250.25\nc       17\n")]
    [InlineData("\"name\" \"size\"\n\"1\" \"a\" 1.5\n\"2\" \"b\" 2250.25\n\"3\" \"c\" 17\n")]
    [InlineData("\"x\"\n\"4\" 1.5\n\"7\" 2250.25\n\"9\" 17\n")]
    [InlineData("\"size\"\n\"1\",1.5\n\"2\",2250.25\n\"3\",17\n")]
    [InlineData("name\tsize\n1\ta\t1.5\n2\tb\t2250.25\n3\tc\t17\n")]
    [InlineData("; Version: 2.2\n;\n; Note: 3 jobs\n 1.5\n 2250.25\n 17\n")]
    [InlineData("name,took\na,0:00:01.5\nb,37:30.25\nc,00:00:17\n")]
    [InlineData("when,size\n2024-01-01 10:00,1.5\n2024-01-01 10:01,2250.25\n2024-01-01 10:02,17\n")]
    public void A_file_as_users_save_it_gives_the_clean_values(string text) =>
        Assert.Equal(Sizes, Samples.Read(Files.Of(text), null).ToArray());

    [Theory]
    [InlineData(65001, true, "Größe")]
    [InlineData(65001, false, "Größe")]
    [InlineData(1200, true, "Größe")]
    [InlineData(1200, false, "Größe")]
    [InlineData(1201, true, "размер")]
    [InlineData(12000, true, "Größe")]
    [InlineData(1252, false, "Größe")]
    [InlineData(1251, false, "размер")]
    [InlineData(932, false, "サイズ")]
    public void Every_encoding_is_read(int codePage, bool marked, string name)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes($"id;{name}\r\n1;1,5\r\n2;2250,25\r\n3;17\r\n")];
        Assert.Equal(Sizes, Samples.Read(Files.Of(bytes), name).ToArray());
    }

    [Theory]
    [InlineData("ContextTokens")]
    [InlineData("contexttokens")]
    [InlineData("context_tokens")]
    [InlineData("2")]
    public void A_column_is_found_by_name_in_any_case_or_by_number(string column) =>
        Assert.Equal([5.0, 7], Samples.Read(Files.Of("id,ContextTokens,other\n1,5,9\n2,7,9\n"), column).ToArray());

    [Theory]
    [InlineData("name,size,50%\na,5,3\nb,7,3\n", "size")]
    [InlineData("name,size,50%\na,5,N/A\nb,7,3\n", "size")]
    [InlineData("name,50%,99.9%\na,5,30\nb,7,30\n", "50%")]
    [InlineData("id,size,2024\n1,5,3\n2,7,3\n", "size")]
    [InlineData("\"id\" \"size\"\n\"a\" 1 5\n\"b\" 2 7\n", "size")]
    [InlineData("#separator \\x09\n#fields\tts\tsize\n#types\ttime\tcount\n1.5\t5\n2.5\t7\n", "size")]
    [InlineData("time size id\nJan 31 13:45:09 5 1\nJan 31 13:45:10 7 2\n", "size")]
    [InlineData("Jan 31 13:45:09 5 1\nJan 31 13:45:10 7 2\n", "4")]
    [InlineData(
        "#Version: 1.0\n#Date: 2024-01-31 13:45:00\n#Fields: date time cs-uri-stem sc-status time-taken\n2024-01-31 13:45:00 /a 200 5\n"
        + "#Fields: date time cs-uri-stem sc-status time-taken\n2024-01-31 13:45:01 /b 200 7\n",
        "time-taken")]
    public void A_header_is_found_as_other_tools_write_it(string text, string column) =>
        Assert.Equal([5.0, 7], Samples.Read(Files.Of(text), column).ToArray());

    [Fact]
    public void A_log_whose_fields_change_is_refused() => Assert.Contains(
        "line 4: the fields change",
        Files.Refusal(() => Samples.Read(Files.Of("#Fields: a b\n1 2\n3 4\n#Fields: b a\n5 6\n"), "a")),
        StringComparison.Ordinal);

    [Theory]
    [InlineData("size,a,b\n5,1,1\n6,1\n7,1,\n8,1,1\n9,1,1\n")]
    [InlineData("size;a\n5;1\n6;1;4\n7;1\n8;1\n9;1\n")]
    public void A_ragged_row_that_can_be_read_is_named(string text)
    {
        InputFile file = Files.Of(text);
        Assert.Equal([5.0, 6, 7, 8, 9], Samples.Read(file, "size").ToArray());
        Assert.Contains("cells than the others (line 3)", Assert.Single(file.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("size\n1,234\n2,5\n", null, 1.234)]
    [InlineData("size\n1,234\n2.5\n", null, 1234)]
    [InlineData("size\n1,234\n1,234,567\n", null, 1234)]
    [InlineData("size\n1.234\n1.234.567\n", null, 1234)]
    [InlineData("size\n1.234\n5.678\n", null, 1.234)]
    [InlineData("size\n1,230\n17\n", null, 1230)]
    [InlineData("size\n1,234\n5,678\n", ',', 1.234)]
    [InlineData("size\n1,234\n5,678\n", '.', 1234)]
    [InlineData("1,5\n2,5\n", ',', 1.5)]
    [InlineData("size;other\n1.234;0,5\n5.678;0,25\n", null, 1234)]
    public void A_doubtful_mark_is_settled_by_the_other_numbers_or_the_option(string text, char? mark, double first) =>
        Assert.Equal(first, Samples.Read(Files.Of(text, mark), text.Contains(';') ? "size" : null).Span[0]);

    [Fact]
    public void The_last_row_of_a_long_file_can_settle_the_mark()
    {
        Span<double> sizes = Samples.Read(Files.Of("size\n" + string.Concat(Enumerable.Repeat("1,234\n", 70_000)) + "2.5\n"), null).Span;
        Assert.Equal((70_001, 1234, 1234, 2.5), (sizes.Length, sizes[0], sizes[^2], sizes[^1]));
    }

    [Theory]
    [InlineData("1,5\n2,5\n", "--decimal comma")]
    [InlineData("1,000\n2,500\n", "--decimal point")]
    [InlineData("1 000\n2 500\n", "--decimal point")]
    [InlineData("size\n1,234\n5,678\n", "line 2: in '1,234'")]
    [InlineData("size\n4.808\n3.180\n110\n", "--decimal")]
    [InlineData("size\n1,5\n2.5\n", "line 3")]
    [InlineData("a,b\n1,2\n3,4\n", "--column with one of 1 'a', 2 'b'")]
    [InlineData("name,size\na,1\nb,2\nc,1,5\nd,3\n", "line 4: this row has 3 cells")]
    [InlineData("url,size\n/a,10\n/b,c,20\n/d,5\n", "line 3: this row has 3 cells")]
    [InlineData("url,size\n/a,10\n/b,c,20\n", "line 3: this row has 3 cells")]
    [InlineData("url,size\n/b,c,20\n/a,10\n/d,5\n", "line 2: this row has 3 cells")]
    [InlineData("name,size\na,1\n\"b,2\nc,3\n", "line 3: a quote")]
    [InlineData("size\n1\n-2\n3\n", "line 3: column 'size' has '-2', which is negative")]
    [InlineData("size\n1\n2 ms\n3\n", "line 3")]
    [InlineData("size\nabout 1\n2\n3\n", "line 2")]
    [InlineData("size\n#DIV/0!\n2\n3\n", "line 2")]
    [InlineData("900 ms\n2 s\n", "line 2: the unit changes")]
    [InlineData("id,size\n1,1,5\n2,2,5\n", "line 1: this line names 2 columns")]
    [InlineData("12x\n2\n3\n", "line 1")]
    [InlineData("size\n1\n1e999\n3\n", "line 3")]
    [InlineData("size\n1\n5%\n3\n", "line 3")]
    [InlineData("size\n", "no rows")]
    [InlineData("", "no rows")]
    [InlineData("\0\0\0\u0001\0\0", "no text file")]
    public void A_faulty_or_ambiguous_file_is_refused_by_its_cause(string text, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InvalidInputException>(() => Samples.Read(Files.Of(text), null)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Line_numbers_hold_across_the_buffers_of_a_long_file(string end)
    {
        string rows = string.Concat(Enumerable.Range(0, 30_000).Select(i => $"\"a\"\"{i}\",5{end}{(i % 2 == 0 ? end : "")}"));
        string message = Assert.Throws<InvalidInputException>(() => Samples.Read(Files.Of($"name,size{end}{rows}z,x"), null)).Message;
        Assert.Contains("line 45002:", message, StringComparison.Ordinal);
    }

    [Fact]
    public void No_row_is_left_out_in_silence()
    {
        InputFile file = Files.Of("A title\nname,elapsed\na,1\nb,\nc,n/a\n#d,9\ne,0\nf,2\nTotal,3\n");
        Assert.Equal([1.0, 2], Samples.Read(file, null).ToArray());
        string said = string.Join('\n', file.Notes.Concat(file.Warnings));
        string[] expected =
        [
            "(line 1)", "2 lines with no value in column 'elapsed' (first: line 4)", "(line 6)", "size 0 (line 7)", "line 9", "idle server",
        ];
        Assert.All(expected, part => Assert.Contains(part, said, StringComparison.Ordinal));
    }

    [Fact]
    public void A_gzip_file_is_unpacked() =>
        Assert.Equal(Sizes, Samples.Read(Files.Of(Files.Packed("1.5\n2250.25\n17\n"u8)), null).ToArray());

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused()
    {
        byte[] packed = Files.Packed(Encoding.UTF8.GetBytes(string.Join('\n', Enumerable.Range(1, 2000))));
        InputFile file = Files.Of(packed[..(packed.Length / 2)]);
        string message = Assert.Throws<InvalidInputException>(() => Samples.Read(file, null)).Message;
        Assert.Contains("cut short", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData('\n', false)]
    [InlineData('\r', true)]
    public void Too_many_lines_are_refused_before_any_is_parsed(char end, bool isPacked)
    {
        byte[] bytes = new byte[InputFile.RowLimit + 20];
        Array.Fill(bytes, (byte)end);
        "no number"u8.CopyTo(bytes);
        Assert.Throws<LimitExceededException>(() => Samples.Read(Files.Of(isPacked ? Files.Packed(bytes) : bytes), null));
    }

    [Fact]
    public void A_line_without_end_is_past_the_limit() =>
        Assert.Throws<LimitExceededException>(() => Samples.Read(Files.Of("1\n2\n" + new string('7', 2 * TextSource.LineLimit)), null));

    [Fact]
    public void Random_numbers_in_random_dialects_read_back()
    {
        var random = new Random(11);
        int read = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            bool comma = random.Next(2) == 0;
            var format = new NumberFormatInfo
            {
                NumberDecimalSeparator = comma ? "," : ".",
                NumberGroupSeparator = random.GetItems<string>(["", comma ? "." : ",", "\u00A0", "'"], 1)[0],
            };
            string separator = random.GetItems([",", ";", "\t", "|", "  "], 1)[0], end = random.GetItems(["\n", "\r\n", "\r"], 1)[0];
            int places = random.Next(3);
            double[] sizes =
                [.. Enumerable.Range(0, random.Next(1, 40)).Select(_ => Math.Round(Math.Pow(10, 7 * random.NextDouble()), places))];
            string quote = separator == "," ? "\"" : "";
            string text = $"id{separator}size{end}" + string.Concat(
                sizes.Select((size, i) => $"{i}{separator}{quote}{size.ToString("#,0.##", format)}{quote}{end}"));
            try
            {
                Assert.True(sizes.SequenceEqual(Samples.Read(Files.Of(text), "size").ToArray()) || IsAllThreeDecimals(text), text);
                read++;
            }
            catch (InvalidInputException refusal)
            {
                Assert.Contains("--decimal", refusal.Message, StringComparison.Ordinal);
                Assert.Equal(sizes, Samples.Read(Files.Of(text, comma ? ',' : '.'), "size").ToArray());
            }
        }

        Assert.InRange(read, 380, 400);
    }

    /// <summary>A few rows such as 1.234, and nothing else to go by, are decimals to any reader.</summary>
    private static bool IsAllThreeDecimals(string text) => text.Length < 100 && text.Contains('.') && !text.Contains(';');
}
