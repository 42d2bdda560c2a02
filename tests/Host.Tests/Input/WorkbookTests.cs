using System.IO.Compression;

namespace PsSymbolic.Host.Tests;

public class WorkbookTests
{
    // An xls file from Python's xlwt, gzipped. Between a sheet of text and a hidden one, its table has a date, a time of day and a size.
    private const string OldWorkbook = """
        H4sIAAAAAAACA+1YTUhUURT+7pv/aUbHvxENZBDSMhuINm30VZiuNGvTL5TTDClOYwzToqCydJZB4KpoI9iijdWmH3KR0KJFYNgiCCKtlbSIoKKFzuvcc98rtZlw
        oAztneGee+/5u+ede965d96LqbKZ0Xu1s1gGrXAgZ/jgXkQT1HzWJATiG4YcWr2XmmHDmgKflzbS7cLj4HOP3EO537PQcNc5SRh4R+0YzqBrIJWIrCLsYR96hPSh
        Rbgp9zTKyJuES1DDnpUzPsm4gvEdlp5gvIspVxm3kOyMOIIpvatpp5nJh7R65pUQFnjAOq+Zsh1VeCYz+dI1oWRd2J3u60najJUz6pwBjIEyqiORSqTlvBS34Afa
        2qKdndHDBDOopGwbwxcjAny2ysqTiE1fXboA0b8tpXsK0L20ifnoPsqDfHR/AfkNBeQDBeSDeeRHNCcwCOOEkG9wlmSiLsmhDIwNnM1IwrBbETrSX98msrTqhFfm
        qAP7kvF5bAMZ4BYA1bdMb1/qVKQ3kU4QKd6TkV2m73SCjLK+X55+XC1DS6plkCtIgHAcpTwu4zoSomjN3/403Rnr1o8zZZBPSHWObpLew8BlqUHKJT84CjexxlbG
        V9jqRh7XMq6kh6K+obvKHLQPscwwcxtonR0ML/XGRePNNM5+2P+wLvte30Lj8Y7Z85Xjr/RR1NMOxklf/obQLJrFjesSHulWL8x6+4ZxzS+116uFTN8N87JQigX5
        whOUqRuFVo77UpRq809Yjag6GTvWcFQdeaMqn1jNrOiomUYzh6ktlmlf1PxMK0fTUzpRKULSuwpMN16Yblz4qCu+tHBUUxa0PBZUtCwLMkZVmBtpnRvJKQsaW/BM
        BNmCI48FSQsjalpwkIVqVCcnw8nJdl3xpYV2K2/wL/Jmfb2NMqoqb8K/jaoNNthggw3/Awi+L6jbkZMvy+oc9ZjfdRao5ezPJOsWDmCAfhn6b7UXKerTOFdU/oTh
        EpYtsUId63uhhIO0ehr9iLEf/UXnL92DxOLnWbFi6M+9QsWunyvGz7+8/nfXbZLyABYAAA==
        """;

    [Fact]
    public void An_old_workbook_is_read_with_its_dates_and_times_of_day()
    {
        using var unpacked = new MemoryStream();
        new GZipStream(new MemoryStream(Convert.FromBase64String(OldWorkbook)), CompressionMode.Decompress).CopyTo(unpacked);
        InputFile file = Files.Of(unpacked.ToArray());
        JobTrace trace = JobTrace.Read(file, "größe", null);
        Assert.Empty(file.Warnings);
        Assert.Equal([0.0, 15, 90], trace.Arrivals.ToArray());
        Assert.Equal([1.5, 2250.25, 17], trace.Sizes.ToArray());
    }

    [Theory]
    [InlineData("date|time|size\n@45322|@0.5|1\n@45322|@0.75|2\n@45323|@0.25|3")]
    [InlineData("time|size\n@0.5|1\n@0.75|2\n@1.25|3")]
    public void A_time_of_day_counts_beside_a_date_and_past_midnight(string sheet) =>
        Assert.Equal([0.0, 21_600, 64_800], JobTrace.Read(Files.Of(Files.Workbook(("S", sheet))), null, null).Arrivals.ToArray());

    // 1/64 of a day is 1350 s, and 1/32 is 2700 s.
    [Theory]
    [InlineData("Time (h)|size\n^0|1\n^0.015625|2\n^0.03125|3")]
    [InlineData("minutes|size\n~0|1\n~0.015625|2\n~0.03125|3")]
    [InlineData("time|size\n^0.5|1\n^0.515625|2\n^0.53125|3")]
    public void A_duration_is_in_seconds_whatever_its_name_says(string sheet) =>
        Assert.Equal([0.0, 1350, 2700], JobTrace.Read(Files.Of(Files.Workbook(("S", sheet))), null, null).Arrivals.ToArray());

    [Theory]
    [InlineData('^')]
    [InlineData('~')]
    [InlineData('@')]
    public void A_duration_is_a_size(char format) => Assert.Equal(
        [1.5, 1350],
        Samples.Read(Files.Of(Files.Workbook(("S", $"took\n{format}1.7361111111111111e-5\n{format}0.015625"))), null).ToArray());

    [Theory]
    [InlineData("size\n10\n20\n=SUM(A2:A3)=30", 2)]
    [InlineData("size\n10\n20\n=ROUND(AVERAGE($A$2:$A$3),1)=15\n=MAX(A2:A3)=20", 2)]
    [InlineData("size\n=SUM(A3:A4)=30\n10\n20", 2)]
    [InlineData("size\n10\n20\n=SUBTOTAL(101,Jobs[size])=15", 2)]
    [InlineData("size|b|c\n10|1|1\n20|2|2\n=SUM(B4:C4)=7|3|4", 3)]
    [InlineData("size|so far\n10|=SUM(A$2:A2)=10\n20|=SUM(A$2:A3)=30\n7|=SUM(A$2:A4)=37", 3)]
    public void Only_a_formula_over_its_own_column_is_a_summary(string sheet, int jobs) =>
        Assert.Equal(((double[])[10, 20, 7])[..jobs], Samples.Read(Files.Of(Files.Workbook(("S", sheet))), "size").ToArray());

    [Fact]
    public void Hidden_rows_are_read_with_a_warning()
    {
        InputFile file = Files.Of(Files.Workbook(("S", "size\n1\n!5\n!7\n3")));
        Assert.Equal([1.0, 5, 7, 3], Samples.Read(file, null).ToArray());
        Assert.Matches("2 lines .* filters out \\(first: line 3\\)", Assert.Single(file.Warnings));
    }

    [Fact]
    public void A_row_with_only_an_error_is_not_left_out_in_silence()
    {
        InputFile file = Files.Of(Files.Workbook(("S", "size\n1\n#DIV/0!\n3")));
        Assert.Equal([1.0, 3], Samples.Read(file, null).ToArray());
        Assert.Contains(file.Notes, note => note.Contains("(line 3)", StringComparison.Ordinal));
    }

    [Fact]
    public void A_workbook_gives_the_sheet_that_has_numbers()
    {
        byte[] book = Files.Workbook(("About", "Nothing here"), ("Data", "A title\nname|size\na|1.234\nb|2,5\nc|17"));
        Assert.Equal([1.234, 2.5, 17], Samples.Read(Files.Of(book), "SIZE").ToArray());
    }

    [Fact]
    public void Of_two_sheets_with_numbers_the_user_chooses()
    {
        byte[] book = Files.Workbook(("May", "1\n2"), ("June", "3\n4"));
        Assert.Contains(
            "--sheet", Assert.Throws<InvalidInputException>(() => Samples.Read(Files.Of(book), null)).Message, StringComparison.Ordinal);
        Assert.Equal([3.0, 4], Samples.Read(Files.Of(book, "june"), null).ToArray());
        Assert.Equal([1.0, 2], Samples.Read(Files.Of(book, "1"), null).ToArray());
    }
}
