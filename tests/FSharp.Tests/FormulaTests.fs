module PsSymbolic.FSharp.Tests.FormulaTests

open System.Numerics
open Xunit
open PsSymbolic.FSharp
open PsSymbolic.Symbolic

let private x, a = sym "x", sym "a"

/// The result is the formula in the text, in some form.
let (==>) (result: Result<Expr, Problem>) (text: string) =
    let formula = orRaise result
    Assert.True(formula.IsEquivalentTo(Expr.Parse text), $"{formula} is not {text}")

[<Fact>]
let ``operators and the usual functions build formulas`` () =
    Assert.Equal("x^2/3 - exp(-a*x) + sqrt(x)*ln(a)/10", string (x ** 2Q / 3Q - exp (-a * x) + num 0.1 * sqrt x * ln a))

[<Fact>]
let ``patterns take formulas apart`` () =
    let rec degree formula =
        match formula with
        | Symbol "x" -> 1
        | Sum terms -> terms |> List.map degree |> List.max
        | Product factors -> List.sumBy degree factors
        | Power(value, Integer n) -> n * degree value
        | _ -> 0

    Assert.Equal(5, degree ((x ** 2Q + a) ** 3Q / (x + 1Q)))

    match 2Q * exp x / (3Q * sqrt a) with
    | Quotient(Product [ Integer 2; Exp(Symbol "x") ], Product [ Integer 3; Sqrt(Symbol "a") ]) -> ()
    | other -> Assert.Fail(string other)

[<Fact>]
let ``the calculus runs in pipelines`` () =
    (x ** 2Q - a ** 2Q) / (x - a) |> Formula.simplify ==> "x+a"
    exp (a * x) |> Formula.diff "x" ==> "a*exp(a*x)"
    sin x / x |> Formula.limit "x" 0Q ==> "1"
    exp x |> Formula.series "x" 0Q 3 |> Result.map _.Coefficient(3) ==> "1/6"
    a / (a + x) |> Formula.moments "x" 2 |> Result.map List.last ==> "2/a^2"
    exp x / x ** 3Q |> Formula.residue "x" 0Q ==> "1/2"
    1Q / (x + a) ** 2Q |> Formula.inverseLaplace "x" "t" ==> "t*exp(-a*t)"
    -a * x |> Formula.solveOde "x" "t" 1Q ==> "exp(-a*t)"
    sqrt (a ** 2Q) |> Assuming.simplify [ a .< 0Q ] ==> "-a"
    exp (-a * x) |> Assuming.integrate [ a .> 0Q ] "x" 0Q Expr.Infinity ==> "1/a"

[<Fact>]
let ``compiled functions are curried`` () =
    let formula = a / (a + x)
    let withRate = formula |> Compile.real2 "a" "x" |> orRaise
    Assert.Equal<float list>([ 0.5; 0.25 ], List.map (withRate 1.0) [ 1.0; 3.0 ])
    Assert.Equal(0.25, (formula |> Compile.realN [ "x"; "a" ] |> orRaise) [| 3.0; 1.0 |])
    let expected = Complex(0.5, -0.5)
    Assert.Equal(expected, (formula |> Compile.complex2 "a" "x" |> orRaise) Complex.One Complex.ImaginaryOne)

    Assert.Equal<Complex[]>(
        [| expected |],
        (formula |> Compile.batch [ "a" ] "x" |> orRaise) [ 1.0 ] [| Complex.ImaginaryOne |]
    )

[<Fact>]
let ``compiled functions give errors and gradients, and keep to their domain`` () =
    let formula = (exp (a * x) - 1Q) / x |> Assuming.restrict [ a .> 0Q ] |> orRaise
    Assert.Equal<Comparison list>([ a .> 0Q ], Formula.domain formula)

    let value, error =
        (formula |> Compile.withError [ "a"; "x" ] |> orRaise) [| 2.0; 1e-9 |]

    Assert.InRange(abs (value - 2.000000002), 0.0, error + 3e-16)
    Assert.InRange(error, 1e-17, 2e-13)

    let _, slopes = (formula |> Compile.gradient [ "a"; "x" ] |> orRaise) [| 3.0; 0.0 |]
    Assert.Equal(1.0, slopes[0], 1e-13)
    Assert.Equal(4.5, slopes[1], 1e-13)

    let batch = formula |> Compile.realBatch [ "a" ] "x" |> orRaise
    Assert.Equal<float[]>([| 2.0 |], batch [ 2.0 ] [| 0.0 |])
    Assert.Equal<float[]>([| nan |], batch [ -2.0 ] [| 1.0 |])

[<Fact>]
let ``a refusal is an Error of its kind, and ends the block`` () =
    let kind result =
        match result with
        | Error(InvalidInput _) -> "input"
        | Error(NotComputable _) -> "computable"
        | Error(LimitExceeded _) -> "limit"
        | Ok _ -> "none"

    Assert.Equal("input", kind (Formula.parse "(a+b"))
    Assert.Equal("limit", kind (Formula.parse "9^9^9^9"))
    Assert.Equal("computable", kind (sqrt x |> Formula.evaluate [ "x", -1.0 ]))
    let seen = ResizeArray()

    let block =
        attempt {
            for text in [ "x"; "1/0"; "a" ] do
                let! formula = Formula.parse text
                seen.Add(string formula)

            return 1
        }

    Assert.Equal("input", kind block)
    Assert.Equal("x", Assert.Single seen)
