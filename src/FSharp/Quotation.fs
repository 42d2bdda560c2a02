/// Translates quoted F# over floats into a formula.
module internal PsSymbolic.FSharp.Quotation

open System
open FSharp.Linq.RuntimeHelpers
open FSharp.Quotations
open FSharp.Quotations.DerivedPatterns
open FSharp.Quotations.Patterns
open PsSymbolic

type private Code = FSharp.Quotations.Expr
type private Formula = PsSymbolic.Symbolic.Expr
type private Relation = PsSymbolic.Symbolic.Relation

/// What a piece of code stands for.
[<NoEquality; NoComparison>]
type private Meaning =
    | Real of Formula
    /// A truth value, as the choice that it makes between two formulas.
    | Choice of (Formula -> Formula -> Formula)
    | Function of (Meaning -> Meaning)
    | Group of Meaning list

[<Literal>]
let private DepthLimit = 300

[<Literal>]
let private StepLimit = 1_000_000

let private refuse (what: string) : 'T =
    raise (
        InvalidInputException(
            $"A formula cannot hold {what}. Use float arithmetic, exp, log, sqrt, abs, the trigonometric functions, min, max, "
            + "let, if, and functions marked [<ReflectedDefinition>]."
        )
    )

let private real meaning =
    match meaning with
    | Real formula -> formula
    | _ -> refuse "a value that is not a float"

let private choice meaning =
    match meaning with
    | Choice choose -> choose
    | _ -> refuse "such a condition"

let private apply callee argument =
    match callee with
    | Function body -> body argument
    | _ -> refuse "such a function"

let private ofValue (value: obj | null) =
    match value with
    | :? float as number when number = Math.PI -> Real Formula.Pi
    | :? float as number when number = Math.E -> Real Formula.E
    | :? float as number -> Real(num number)
    | :? int as number -> Real(num (float number))
    | :? bool as holds -> Choice(fun yes no -> if holds then yes else no)
    | _ -> refuse "a value that is not a float"

let private compare relation left right =
    Some(Choice(fun yes no -> Formula.If(Symbolic.Comparison(left, relation, right), yes, no)))

/// An operator of F# or a function of System.Math, by its compiled name.
let private builtIn name arguments =
    match name, arguments with
    | "op_Addition", [ Real x; Real y ] -> Some(Real(x + y))
    | "op_Subtraction", [ Real x; Real y ] -> Some(Real(x - y))
    | "op_Multiply", [ Real x; Real y ] -> Some(Real(x * y))
    | "op_Division", [ Real x; Real y ] -> Some(Real(x / y))
    // The remainder of F# has the sign of x, and mod that of y.
    | "op_Modulus", [ Real x; Real y ] ->
        Some(Real(Formula.If(x .< 0Q, -Formula.Mod(-x, abs y), Formula.Mod(x, abs y))))
    | "op_UnaryNegation", [ Real x ] -> Some(Real -x)
    | ("op_UnaryPlus" | "ToDouble"), [ Real x ] -> Some(Real x)
    | ("op_Exponentiation" | "Pow" | "PowInteger"), [ Real x; Real y ] -> Some(Real(x ** y))
    | "Exp", [ Real x ] -> Some(Real(exp x))
    | "Log", [ Real x ] -> Some(Real(ln x))
    | "Log10", [ Real x ] -> Some(Real(ln x / ln 10Q))
    | "Sqrt", [ Real x ] -> Some(Real(sqrt x))
    | "Abs", [ Real x ] -> Some(Real(abs x))
    | "Sin", [ Real x ] -> Some(Real(sin x))
    | "Cos", [ Real x ] -> Some(Real(cos x))
    | "Tan", [ Real x ] -> Some(Real(tan x))
    | "Atan", [ Real x ] -> Some(Real(atan x))
    | "Sinh", [ Real x ] -> Some(Real(sinh x))
    | "Cosh", [ Real x ] -> Some(Real(cosh x))
    | "Tanh", [ Real x ] -> Some(Real(sinh x / cosh x))
    | "Floor", [ Real x ] -> Some(Real(x - Formula.Mod(x, 1Q)))
    | "Min", [ Real x; Real y ] -> Some(Real(Formula.Min(x, y)))
    | "Max", [ Real x; Real y ] -> Some(Real(Formula.Max(x, y)))
    | "op_LessThan", [ Real x; Real y ] -> compare Relation.Less x y
    | "op_LessThanOrEqual", [ Real x; Real y ] -> compare Relation.LessOrEqual x y
    | "op_GreaterThan", [ Real x; Real y ] -> compare Relation.Greater x y
    | "op_GreaterThanOrEqual", [ Real x; Real y ] -> compare Relation.GreaterOrEqual x y
    | "op_Equality", [ Real x; Real y ] -> compare Relation.Equal x y
    | "op_Inequality", [ Real x; Real y ] -> compare Relation.NotEqual x y
    | "Not", [ Choice choose ] -> Some(Choice(fun yes no -> choose no yes))
    | "op_PipeRight", [ argument; callee ]
    | "op_PipeLeft", [ callee; argument ] -> Some(apply callee argument)
    | _ -> None

let private isClosed (code: Code) = Seq.isEmpty (code.GetFreeVars())

let private isPlain (code: Code) =
    code.Type = typeof<float> || code.Type = typeof<int> || code.Type = typeof<bool>

/// Whole-number division rounds, so it is no division of formulas.
let private isTranslated (method: Reflection.MethodInfo) (code: Code) =
    match method.DeclaringType with
    | null -> false
    | owner ->
        (owner = typeof<Math> || owner.FullName = "Microsoft.FSharp.Core.Operators")
        && not (code.Type = typeof<int> && method.Name = "op_Division")

let translate (quotation: Code) =
    let steps = ref 0

    let rec meaning depth (scope: Map<Var, Meaning>) (code: Code) =
        steps.Value <- steps.Value + 1

        if depth > DepthLimit || steps.Value > StepLimit then
            raise (
                LimitExceededException $"The quotation is past the limit of {DepthLimit} levels or {StepLimit} steps."
            )

        let inner = meaning (depth + 1) scope

        // Code that depends on no symbol is simply run.
        let run what =
            if isClosed code && isPlain code then
                ofValue (LeafExpressionConverter.EvaluateQuotation code)
            else
                refuse what

        match code with
        | Value(value, _) -> ofValue value
        | Var variable when scope.ContainsKey variable -> scope[variable]
        | Lambda(variable, body) -> Function(fun argument -> meaning (depth + 1) (scope.Add(variable, argument)) body)
        | Application(Value _, _) -> run "a function that is not quoted"
        | Application(callee, argument) -> apply (inner callee) (inner argument)
        | Let(variable, value, body) when not variable.IsMutable ->
            meaning (depth + 1) (scope.Add(variable, inner value)) body
        | NewTuple items -> Group(List.map inner items)
        | TupleGet(tuple, index) when not (isClosed tuple) ->
            match inner tuple with
            | Group items -> items[index]
            | _ -> refuse "such a tuple"
        | IfThenElse(condition, yes, no) ->
            // A branch that is ruled out is not translated, so that a recursion on a known number ends.
            let choose = choice (inner condition)

            match choose 1Q 0Q with
            | Integer 1 -> inner yes
            | Integer 0 -> inner no
            | _ when code.Type = typeof<bool> ->
                let ifYes, ifNo = choice (inner yes), choice (inner no)
                Choice(fun x y -> choose (ifYes x y) (ifNo x y))
            | _ -> Real(choose (real (inner yes)) (real (inner no)))
        | Call(None, (MethodWithReflectedDefinition definition as method), arguments) when not method.IsGenericMethod ->
            let rec call callee parameters (rest: Meaning list) =
                match parameters with
                | [] -> callee
                | [ _ ] :: later -> call (apply callee rest.Head) later rest.Tail
                | group :: later ->
                    let taken, left = List.splitAt (List.length group) rest
                    call (apply callee (Group taken)) later left

            match definition with
            | Lambdas(parameters, _) when List.sumBy List.length parameters = arguments.Length ->
                call (meaning (depth + 1) Map.empty definition) parameters (List.map inner arguments)
            | _ -> run $"a call of '{method.Name}'"
        | Call(None, method, arguments) when
            isTranslated method code
            && (List.forall isPlain arguments || not (isClosed code))
            ->
            match builtIn method.Name (List.map inner arguments) with
            | Some result -> result
            | None -> run $"a call of '{method.Name}'"
        | SpecificCall <@ (/) @> _ when code.Type = typeof<int> ->
            run "a division of ints; give the parameters the type float"
        | Call(_, method, _) -> run $"a call of '{method.Name}'"
        | _ -> run "this kind of code"

    // The outer function's parameters are the symbols.
    match quotation with
    | Lambdas(parameters, body) ->
        let scope =
            parameters
            |> List.concat
            |> List.map (fun variable -> variable, Real(sym variable.Name))

        real (meaning 0 (Map scope) body)
    | body -> real (meaning 0 Map.empty body)
