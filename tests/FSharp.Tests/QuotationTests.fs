module PsSymbolic.FSharp.Tests.QuotationTests

open System
open FSharp.Linq.RuntimeHelpers
open Xunit
open PsSymbolic.FSharp

[<ReflectedDefinition>]
let stage (rate: float) (s: float) = rate / (rate + s)

[<ReflectedDefinition>]
let rec stages (count: int, rate: float) (s: float) =
    if count = 0 then
        1.0
    else
        stage rate s * stages (count - 1, rate) s

[<ReflectedDefinition>]
let rec endless (s: float) : float = 1.0 + endless s

let opaque (x: float) = x * x

let private text quotation =
    Formula.ofQuotation quotation |> orRaise |> string

[<Fact>]
let ``parameters become symbols and captured values numbers`` () =
    let mu = 0.1
    Assert.Equal("mu/(mu+s)", text <@ fun mu (s: float) -> mu / (mu + s) @>)
    Assert.Equal("1/(10*(1/10+s))", text <@ fun s -> mu / (mu + s) @>)
    Assert.Equal("pi*x^3*y/3", text <@ fun (x, y) -> 1.0 / 3.0 * Math.PI * pown x 3 * y @>)
    Assert.Equal("9*s + 3", text <@ fun s -> opaque 3.0 * s + float (7 / 2) @>)

[<Fact>]
let ``reflected definitions are unfolded`` () =
    Assert.Equal("4/(2+s)^2", text <@ fun s -> stages (2, 2.0) s @>)

[<Fact>]
let ``a quotation and its formula have the same values`` () =
    let quotations: Quotations.Expr<float -> float> list =
        [
            <@
                fun t ->
                    if t > 1.0 && not (t >= 2.0) || t < -2.0 then
                        exp -t
                    else
                        t % 0.7
            @>
            <@ fun t -> let square x = x * x in t |> square |> log |> max (tanh t) @>
            <@ fun t -> Math.Pow(abs t, 1.5) + floor t - Math.Atan t * (t * t) ** 0.25 @>
        ]

    for quotation in quotations do
        let own =
            LeafExpressionConverter.EvaluateQuotation quotation |> unbox<float -> float>

        let compiled =
            quotation |> Formula.ofQuotation |> Result.bind (Compile.real1 "t") |> orRaise

        for t in -2.95 .. 0.37..3.0 do
            Assert.Equal(own t, compiled t, 1e-12)

[<Fact>]
let ``code that is no formula is refused by name`` () =
    let message quotation =
        match Formula.ofQuotation quotation with
        | Error problem -> problem.Message
        | Ok formula -> string formula

    Assert.Contains("'opaque'", message <@ fun s -> opaque s @>)
    Assert.Contains("type float", message <@ fun mu s -> mu / (mu + s) @>)
    Assert.Contains("limit", message <@ fun s -> endless s @>)
