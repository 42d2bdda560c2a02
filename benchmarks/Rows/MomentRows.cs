using System.Globalization;

namespace PsSymbolic.Benchmarks;

/// <summary>Moments of the processor-sharing transforms as simplified formulas, against Maxima and GiNaC.</summary>
internal sealed class MomentRows : IRows
{
    // The root is written with 1 − ρ outside, since GiNaC takes no assumptions. All three systems get this same text.
    private const string Busy = "((1+rho+s/mu-(1-rho)*sqrt(1+(2*(1+rho)*s/mu+(s/mu)^2)/(1-rho)^2))/(2*rho))";
    private const string Exponential =
        $"(1-rho)*(1-rho*{Busy}^2)*exp(-u*(s+rho*mu*(1-{Busy})))/((1-rho*{Busy})^2-rho*(1-{Busy})^2*exp(-mu*u*(1-rho*{Busy}^2)/{Busy}))";

    private const string Deterministic = "(1-rho)*(s+rho/u)^2*exp(-u*s-rho)/(s^2+rho/u*(s+(s+rho/u)*(1-rho))*exp(-u*s-rho))";
    private const int GinacSeconds = 10;

    private static readonly string[] Peers = ["maxima", "ginsh"];

    public IEnumerable<Row> Measure()
    {
        foreach ((string queue, string transform) in new[] { ("M/M/1-PS", Exponential), ("M/D/1-PS", Deterministic) })
        {
            string work = $"Moments 1 to 10 of the {queue} transform, simplified";
            double ours = Timing.Seconds(() => Moments(transform, 10));
            (string Name, double Seconds, int Length)[] peers = [.. Maxima(transform, 10), .. Ginac(transform, 10)];
            if (peers.Length == 0)
            {
                yield return Row.Skipped(work, "each of maxima and ginsh");
                continue;
            }

            (string fastest, double seconds, _) = peers.MinBy(peer => peer.Seconds);
            yield return Row.Faster(work, ours, fastest, seconds, 10);
            int length = Moments(transform, 10).Sum(moment => moment.ToString().Count(character => character != ' '));
            yield return new Row(
                "  their length in characters",
                $"{length}; {string.Join("; ", peers.Select(peer => $"{peer.Name} {peer.Length} in {Row.Time(peer.Seconds)}"))}",
                $"target no longer: {(length <= peers.Min(peer => peer.Length) ? "met" : "MISSED")}");
        }

        foreach (string missing in Peers.Where(name => !Programs.Exists(name)))
        {
            yield return Row.Skipped("  beside that peer", missing);
        }

        foreach ((string law, string transform) in Programs.Exists("maxima") ? new[] { ("exp(rate=mu)", Exponential),
            ("det(u)", Deterministic) } : [])
        {
            string[] command = ["derive", "sojourn", "--service", law, "--arrival-rate", "lambda", "--size", "u", "--moments", "14"];
            string pssym = Programs.Pssym;
            double[] seconds = Timing.Seconds(() => Programs.Run(pssym, command), () => RunMaxima(transform, 14, 1));
            yield return Row.Faster(
                $"pssym derive sojourn --service {law} --moments 14, whole process", seconds[0], "Maxima", seconds[1], 1);
        }

        static Action Derivation(int moments) => () =>
            Derive.Sojourn(SizeLaw.Exponential(new Symbol("mu")), new Symbol("lambda"), new Symbol("u"), new() { Moments = moments });

        yield return Row.Growth("Deriving M/M/1-PS moments, 4 to 40", Derivation(4), Derivation(40));
    }

    private static Expr[] Moments(string transform, int count) =>
        [.. Expr.Parse(transform).Moments(new Symbol("s"), count, Assumptions.Parse("0<rho<1, mu>0, u>0"))];

    // Each round reports its processor time, and the length of its formulas in Maxima's shorter form, the rational one.
    private static string RunMaxima(string transform, int count, int rounds) => Programs.Run("maxima", ["--very-quiet"], $"""
        display2d: false$ linel: 1000000$ assume(rho > 0, rho < 1, mu > 0, u > 0)$ v: {transform}$
        for round: 1 thru {rounds} do (start: elapsed_run_time(), t: taylor(v, s, 0, {count}),
          m: makelist(ratsimp((-1)^k*k!*ratcoef(t, s, k)), k, 1, {count}), print("result", elapsed_run_time() - start, slength(string(m))))$
        """);

    private static IEnumerable<(string, double, int)> Maxima(string transform, int count)
    {
        if (Programs.Exists("maxima"))
        {
            // Its clock ticks in hundredths of a second, so the warm rounds are averaged.
            string[][] rounds = [.. RunMaxima(transform, count, transform == Exponential ? 4 : 41).Split('\n')
                .Select(line => line.Split(' ')).Where(words => words[0] == "result").Skip(1)];
            yield return ("Maxima", rounds.Average(words => Read(words[1])), (int)Read(rounds[0][2]) - count - 1);
        }
    }

    private static IEnumerable<(string, double, int)> Ginac(string transform, int count)
    {
        string moments = string.Join(",", Enumerable.Range(1, count).Select(k => $"normal((-1)^{k}*factorial({k})*coeff(t,s,{k}))"));
        string script = $"v={transform}: time({{t=series_to_poly(series(v,s==0,{count + 1})), m={{{moments}}}}}); m;\n";
        string[] lines = Programs.Exists("ginsh")
            ? Programs.Run("sh", ["-c", $"timeout {GinacSeconds} ginsh || true"], script).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            : [];

        // Where it does not finish in its time, Maxima is the faster peer.
        if (lines is [.., var time, ['{', ..] formulas])
        {
            yield return ("GiNaC", Read(time.TrimEnd('s')), formulas.Length - count - 1);
        }
    }

    private static double Read(string number) => double.Parse(number, CultureInfo.InvariantCulture);
}
