namespace PsSymbolic.FSharp

open PsSymbolic.Symbolic

/// Takes formulas apart. Number, Symbol, Constant, Sum, Product, Power, Call, If and RootSum cover them all.
[<AutoOpen>]
module Patterns =
    let inline private view (parts: 'Node -> 'T) (formula: Expr) =
        match box formula with
        | :? 'Node as node -> Some(parts node)
        | _ -> None

    /// An exact number.
    let (|Number|_|) formula =
        formula |> view (fun (node: Number) -> node.Value)

    /// A symbol, by name.
    let (|Symbol|_|) formula =
        formula |> view (fun (node: Symbol) -> node.Name)

    /// π or infinity.
    let (|Constant|_|) formula =
        formula |> view (fun (node: Constant) -> node.Kind)

    /// Two or more terms.
    let (|Sum|_|) formula =
        formula |> view (fun (node: Sum) -> List.ofSeq node.Terms)

    /// Two or more factors, with any number first and the divisors last, as negative powers.
    let (|Product|_|) formula =
        formula |> view (fun (node: Product) -> List.ofSeq node.Factors)

    /// A base and an exponent.
    let (|Power|_|) formula =
        formula |> view (fun (node: Power) -> node.Base, node.Exponent)

    /// A function and its arguments.
    let (|Call|_|) formula =
        formula
        |> view (fun (node: FunctionCall) -> node.Kind, List.ofSeq node.Arguments)

    /// A condition, the value where it holds, and the value elsewhere.
    let (|If|_|) formula =
        formula
        |> view (fun (node: Conditional) -> node.Condition, node.Then, node.Otherwise)

    /// The root's name, the polynomial and the term.
    let (|RootSum|_|) formula =
        formula
        |> view (fun (node: RootSum) -> node.Root.Name, node.Polynomial, node.Term)

    /// A whole number that fits an int.
    let (|Integer|_|) formula =
        match formula with
        | Number value when value.IsInteger && value.Numerator.GetBitLength() < 32L -> Some(int value.Numerator)
        | _ -> None

    /// The argument of an exponential.
    let (|Exp|_|) formula =
        match formula with
        | Call(FunctionKind.Exp, [ argument ]) -> Some argument
        | _ -> None

    /// The argument of a logarithm.
    let (|Ln|_|) formula =
        match formula with
        | Call(FunctionKind.Ln, [ argument ]) -> Some argument
        | _ -> None

    /// The argument of a square root.
    let (|Sqrt|_|) formula =
        match formula with
        | Power(argument, half) when half = 1Q / 2Q -> Some argument
        | _ -> None

    /// The numerator and denominator of a formula that is written as a fraction.
    let (|Quotient|_|) formula =
        let split factor =
            match factor with
            | Number value ->
                Number(Rational(value.Numerator, 1I)) :> Expr, Number(Rational(value.Denominator, 1I)) :> Expr
            | Power(_, Number exponent) when exponent.Sign < 0 -> 1Q, 1Q / factor
            | _ -> factor, 1Q

        let above, below =
            (|Product|_|) formula
            |> Option.defaultValue [ formula ]
            |> List.map split
            |> List.unzip

        let denominator = Expr.Multiply below

        if denominator = 1Q then
            None
        else
            Some(Expr.Multiply above, denominator)
