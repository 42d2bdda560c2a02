namespace PsSymbolic.FSharp

open FSharp.Quotations.DerivedPatterns
open PsSymbolic.Symbolic

/// Job-size laws whose parameters may be symbols, and the formulas derived from them.
[<RequireQualifiedAccess>]
module Law =
    /// Reads a law such as <c>exp(rate=mu)</c>.
    let parse text = attempt { return SizeLaw.Parse text }

    /// The law with a quoted transform, as in <c>&lt;@ fun mu s -> 1.0 / (1.0 + s / mu) @&gt;</c>.
    /// The last parameter is the transform's variable, and any others are symbols.
    let ofTransform (transform: Quotations.Expr) =
        attempt {
            match transform with
            | Lambdas(parameters, _) ->
                let! formula = Formula.ofQuotation transform
                return SizeLaw.FromTransform(formula, Symbol((parameters |> List.concat |> List.last).Name))
            | _ -> return! Error(InvalidInput "Quote the transform as a function, such as fun s -> 1.0 / (1.0 + s).")
        }

    /// The transform, mean, variance and so many moments of a random job's sojourn time under processor sharing.
    let sojourn moments arrivalRate (law: SizeLaw) =
        attempt { return Derive.Sojourn(law, arrivalRate, options = DeriveOptions(Moments = moments)) }

    /// The same for a job of a given size.
    let sojournOf size moments arrivalRate (law: SizeLaw) =
        attempt { return Derive.Sojourn(law, arrivalRate, size, DeriveOptions(Moments = moments)) }
