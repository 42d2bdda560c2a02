using System.Globalization;

namespace PsSymbolic.Host.Tests;

public class CommandFuzzTests
{
    private static readonly string[] Lines =
    [
        "calc series exp(a*x)/(1.5-x) --var x --order 3 --around -0.5",
        "calc integrate x^2*exp(-a*x) --var x --from 0 --to inf --assume a>0 --as latex",
        "calc inverse exp(-2*s)/(s^2+2*s+5) --as c",
        "calc eval sqrt(n)*ln(0.5) --set n=163 --digits 30 --format csv",
        "calc diff x^x --order 1:3 --format json",
        "derive sojourn --service mix(p:exp(rate=2.5),1-p:det(1)) --load rho --size 0.5 --moments 2",
        "derive queue --service erlang(k=2,mean=1) --arrival-rate 1/3 --count 0:2 --discipline fcfs --steps",
        "sojourn --service ph(alpha=[1,0],T=[[-2,2],[0,-3]]) --load 0.2,0.7 --discipline fcfs --at 1.5",
    ];

    private static readonly string[] Pieces =
        [",", ":", "(", ")", "[", "]", "=", "-", "--", " ", "/", "^", "0", "1e", "1e308", "inf", "NaN", "x", "s", "@", ".", "\0", "λ", ""];

    [Fact]
    public void A_damaged_line_is_answered_or_refused_in_one_message()
    {
        var random = new Random(8);
        int answered = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            string line = Lines[trial % Lines.Length];
            int at = random.Next(line.Length);
            line = line.Remove(at, Math.Min(random.Next(3), line.Length - at)).Insert(at, Pieces[random.Next(Pieces.Length)]);
            Outcome outcome = Pssym.Run(line.Split(' '));
            Assert.True(outcome.Status is 0 or 2, $"{line}\n{outcome.Error}");
            answered += outcome.Status == 0 ? 1 : 0;
        }

        Assert.InRange(answered, 10, 200);
    }

    [Fact]
    public void Many_threads_in_an_odd_culture_print_what_one_does()
    {
        Outcome[] alone = Array.ConvertAll(Lines, line => Pssym.Run(line));
        Assert.All(alone, outcome => Assert.Equal(0, outcome.Status));
        var odd = new CultureInfo("") { NumberFormat = { NegativeSign = "~", NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        var together = new Outcome[4 * Lines.Length];
        Thread[] threads = [.. Enumerable.Range(0, together.Length).Select(i => new Thread(() =>
        {
            CultureInfo.CurrentCulture = odd;
            together[i] = Pssym.Run(Lines[i % Lines.Length]);
        }))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        Assert.All(together, (outcome, i) => Assert.Equal(alone[i % Lines.Length], outcome));
    }
}
