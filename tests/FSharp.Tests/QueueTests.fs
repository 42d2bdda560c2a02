module PsSymbolic.FSharp.Tests.QueueTests

open Xunit
open PsSymbolic.FSharp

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
let ``overload is an Error that names the load`` () =
    match
        Sizes.ofSamples [ 1.0; 2.0 ]
        |> Result.bind (Queue.processorSharing 0.8)
        |> Result.bind Queue.sojourn
    with
    | Error problem -> Assert.Contains("1.2", problem.Message)
    | Ok _ -> Assert.Fail "An overloaded queue has no sojourn time."
