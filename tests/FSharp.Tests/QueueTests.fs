module PsSymbolic.FSharp.Tests.QueueTests

open System
open System.Diagnostics
open Xunit
open PsSymbolic.FSharp
open PsSymbolic.Numeric

[<Fact>]
let ``a pipeline gives the percentile`` () =
    let p99 =
        Sizes.parse "exp(mean=1)"
        |> Result.bind (Queue.processorSharing 0.8)
        |> Result.bind Queue.sojourn
        |> Result.bind (Time.quantile 0.99)
        |> orRaise

    Assert.Equal(36.94099, p99.Value, 1e-5)

[<Fact>]
let ``bands, mixtures and slopes have their closed forms`` () =
    attempt {
        let! sizes = Sizes.parse "exp(mean=1)"
        let! bands = sizes |> Sizes.bands 2
        let! queue = sizes |> Queue.create Discipline.FirstComeFirstServed 0.6
        let! large = queue |> Queue.sojournIn bands[1] |> Result.bind Time.mean
        Assert.Equal(2.5 + log 2.0, large.Value, 1e-5)

        let! mixed = Time.mixOver sizes (fun size -> queue |> Queue.slowdownOf size)
        let! tail = mixed |> Time.tail 3.5
        Assert.Equal(0.3, tail.Value, 1e-8)

        let mean rate =
            sizes
            |> Queue.processorSharing rate
            |> Result.bind Queue.slowdown
            |> Result.bind Time.mean

        let! slope = mean |> Slope.at 0.6
        Assert.Equal(6.25, slope.Value, 1e-8)

        let! wait = Time.ofTransform (TransformFacts()) (fun s -> 1.0 / (1.0 + s))
        let! median = wait |> Time.dividedBy 2.0 |> Result.bind (Time.quantile 0.5)
        Assert.Equal(log 2.0 / 2.0, median.Value, 1e-6)
    }
    |> orRaise

[<Fact>]
let ``overload is an Error that names the load`` () =
    match
        Sizes.ofSamples [ 1.0; 2.0 ]
        |> Result.bind (Queue.processorSharing 0.8)
        |> Result.bind Queue.sojourn
    with
    | Error problem -> Assert.Contains("1.2", problem.Message)
    | Ok _ -> Assert.Fail "An overloaded queue has no sojourn time."

[<Fact>]
let ``a quoted law runs through derivation, compilation and inversion`` () =
    attempt {
        let! law = Law.ofTransform <@ fun mu s -> 1.0 / (1.0 + s / mu) @>
        let! derived = law |> Law.sojournOf (sym "u") 2 (sym "lambda")
        let! mean = derived.Mean |> Compile.real3 "lambda" "mu" "u"
        Assert.Equal(5.0, mean 0.8 1.0 1.0, 1e-12)

        // Two routes to a tail: the derived transform inverted as any formula, and the queue's own solver.
        let! transform =
            derived.Transform |> Formula.substitute [ "lambda", num 0.8; "mu", 1Q; "u", 1Q ]

        let! inverted = (1Q - transform) / sym "s" |> Formula.invert "s" 2.5
        let! sizes = Sizes.ofTransform <@ fun q -> 1.0 / (1.0 + q) @>

        let! tail =
            sizes
            |> Queue.processorSharing 0.8
            |> Result.bind (Queue.sojournOf 1.0)
            |> Result.bind (Time.tail 2.5)

        Assert.Equal(inverted.Value, tail.Value, inverted.Error + tail.Error)
    }
    |> orRaise

let private interactive (arguments: string list) (input: string) =
    let start =
        ProcessStartInfo("dotnet", [ "fsi"; "--nologo"; "--lib:" + AppContext.BaseDirectory ] @ arguments)

    start.RedirectStandardInput <- true
    start.RedirectStandardOutput <- true
    use session = new Process(StartInfo = start)
    session.Start() |> ignore
    session.StandardInput.Write input
    session.StandardInput.Close()
    session.StandardOutput.ReadToEnd()

[<Fact>]
let ``the example script runs, and leaves printers in the session`` () =
    let script =
        IO.Path.Combine(__SOURCE_DIRECTORY__, "..", "..", "examples", "two-stages.fsx")

    let output = interactive [ "--use:" + script ] "sym \"x\" + 1Q;;\n#quit;;\n"

    let figure name =
        Text.RegularExpressions.Regex.Match(output, name + @" = (\d+\.\d+)").Groups[1].Value
        |> float

    Assert.Equal(figure "numeric variance", figure "compiled variance", 2e-7)
    Assert.InRange(figure "p99", 4.5, 4.5 + 10.0 * sqrt (figure "numeric variance"))
    Assert.Matches(@"Expr = x \+ 1\s*\n\s*>", output)

[<Fact>]
let ``a fitted percentile is a plain function, and NaN in overload`` () =
    let p99 load =
        Sizes.parse "exp(mean=1)"
        |> Result.bind (Queue.create PsSymbolic.Numeric.Discipline.FirstComeFirstServed load)
        |> Result.bind Queue.sojourn
        |> Result.bind (Time.quantile 0.99)

    let fit = p99 |> Fit.over1 1e-6 ("load", 0.05, 1.5) |> orRaise
    let quick: float -> float = fit.At
    Assert.Equal(5.0 * log 100.0, quick 0.8, 2e-5)
    Assert.True(Double.IsNaN(quick 1.2))

    let source = Fit.toSource PsSymbolic.Symbolic.SourceLanguage.FSharp [ "p99", fit ]
    Assert.Contains("let p99 (load: float)", orRaise source)
