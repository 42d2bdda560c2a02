// A job-size law written in F#, taken through derivation, compilation and inversion.
// From the root of the checkout: dotnet build src/FSharp && dotnet fsi examples/two-stages.fsx
#I "../artifacts/bin/PsSymbolic.FSharp/debug"
#r "MathNet.Numerics.dll"
#r "PsSymbolic.Symbolic.dll"
#r "PsSymbolic.Numeric.dll"
#r "PsSymbolic.FSharp.dll"

open PsSymbolic.FSharp

Interactive.addPrinters fsi

// A job has two exponential stages, the second three times as fast as the first.
let transform = <@ fun mu s -> mu / (mu + s) * (3.0 * mu / (3.0 * mu + s)) @>

attempt {
    let! law = Law.ofTransform transform
    let! derived = law |> Law.sojournOf (sym "u") 2 (sym "lambda")
    printfn $"mean = {Formula.toLatex derived.Mean}"

    let! variance = derived.Variance |> Compile.real3 "lambda" "mu" "u"
    printfn $"compiled variance = %.7f{variance 1.0 2.0 1.5}"

    let! sizes = Sizes.ofTransform <@ fun s -> (%transform) 2.0 s @>

    let! sojourn =
        sizes |> Queue.processorSharing 1.0 |> Result.bind (Queue.sojournOf 1.5)

    let! numericVariance = Time.variance sojourn
    let! p99 = Time.quantile 0.99 sojourn
    printfn $"numeric variance = %.7f{numericVariance.Value}"
    printfn $"p99 = %.4f{p99.Value}"
}
|> orRaise
