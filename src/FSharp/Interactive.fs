namespace PsSymbolic.FSharp

open PsSymbolic.Numeric
open PsSymbolic.Symbolic

/// Printers for F# Interactive, which would otherwise list every property of a value.
[<RequireQualifiedAccess>]
module Interactive =
    /// Call as <c>Interactive.addPrinters fsi</c>. The session is taken as an object, so no compiler package is needed.
    let addPrinters (session: obj) =
        let add (print: 'T -> string) =
            match session.GetType().GetMethod "AddPrinter" with
            | null -> raise (PsSymbolic.InvalidInputException "addPrinters takes the value 'fsi' of F# Interactive.")
            | addPrinter -> addPrinter.MakeGenericMethod(typeof<'T>).Invoke(session, [| print |]) |> ignore

        add (fun (formula: Expr) -> string formula)
        add (fun (number: Rational) -> string number)
        add (fun (condition: Comparison) -> string condition)
        add (fun (series: PowerSeries) -> string series)
        add (fun (value: CertifiedValue) -> value.Digits)
        add (fun (estimate: Estimate) -> string estimate)
