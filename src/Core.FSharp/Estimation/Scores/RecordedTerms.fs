/// The terms of a score that reads a variable only where it was recorded: seen(x) is x there, and 0 elsewhere.
module internal FlexMissing.Core.RecordedTerms

/// What a score's formula is read against.
[<NoComparison; NoEquality>]
type Context =
    {
        /// The indicator of a variable that may be missing where the score is evaluated. The score reads only the
        /// recorded value of such a variable, whether or not the formula writes seen() around it.
        MaskOf: string -> string option
        Frame: Frame
    }

/// A variable is masked by its indicator unless the score is only ever evaluated where that is 1.
let context (score: Indicator) (indicators: Indicator list) (frame: Frame) : Context =
    let maskOf (name: string) =
        indicators
        |> List.tryFind (fun other ->
            List.contains other.Name score.IndicatorParents
            && not (List.contains other.Name score.Reads)
            && other.Covers |> List.exists (fun variable -> Frame.same variable name frame))
        |> Option.map _.Name
    { MaskOf = maskOf; Frame = frame }

/// Functions with no sensible value at a stand-in of 0: the whole of their result is what is seen or not.
let private wholeFunctions = [ "log"; "log2"; "log10"; "logit"; "scale"; "cut"; "factor"; "as.factor"; "relevel" ]

/// Functions that give several columns.
let private bases = [ "ns"; "poly" ]

let private (|Written|_|) (expression: Expression) =
    match expression with
    | Expression.Call("seen", [ _, inner ], _) -> Some inner
    | _ -> None

let private masksOf (context: Context) (expression: Expression) =
    Expression.names expression |> List.choose context.MaskOf |> List.distinct

let private isCategory (context: Context) (expression: Expression) =
    (Value.compile (Schema.scope context.Frame) expression).IsCategory

let rec private unwrapped (expression: Expression) =
    match expression with
    | Written inner -> unwrapped inner
    | other -> Expression.mapParts unwrapped other

let private masked (context: Context) (inner: Expression) =
    match masksOf context inner with
    | [] -> unwrapped inner
    | indicators -> Expression.seen indicators (unwrapped inner)

/// Ties each seen() to the indicators that it rests on.
let rec private tied (context: Context) (expression: Expression) : Expression =
    let isRecorded (part: Expression) =
        match part with
        | Written _ -> true
        | Expression.Name(name, _) -> (context.MaskOf name).IsSome
        | _ -> false
    match expression with
    | Expression.Call("seen", ([] | _ :: _ :: _), _) ->
        Refuse.input $"{Expression.toText expression} must have one argument, as in seen(x)."
    | _ when isRecorded expression -> masked context (unwrapped expression)
    | Expression.Call(name, (_, first) :: _, _) when List.contains name wholeFunctions && isRecorded first ->
        masked context expression
    | Expression.Binary(("==" | "!=" | "%in%"), left, right) when
        [ left; right ] |> List.exists (fun side -> isRecorded side && isCategory context (unwrapped side))
        ->
        masked context expression
    | other -> Expression.mapParts (tied context) other

let private flagsOf (context: Context) (expression: Expression) =
    [ for indicator in masksOf context expression -> Expression.Name(indicator, 0) ]

/// A factor, and for a spline the indicators that make its columns 0 where the value is missing.
let private factorsOf (context: Context) (factor: Expression) : Expression list =
    let moved =
        match factor with
        | Written(Expression.Call(name, (key, first) :: rest, column)) when List.contains name bases ->
            Expression.Call(name, (key, Expression.Call("seen", [ None, first ], column)) :: rest, column)
        | other -> other
    match tied context moved with
    | Expression.Call(name, (_, Expression.Seen(inner, _)) :: _, _) as basis when List.contains name bases ->
        basis :: flagsOf context inner
    | other -> [ other ]

/// A seen category stands at its first level where it is missing, so its indicator joins it to tell the two apart.
let private variantsOf (context: Context) (term: Expression list) : Expression list list =
    let choices (factor: Expression) =
        match factor with
        | Expression.Seen(inner, flags) when isCategory context inner -> [ [ factor ]; flags ]
        | _ -> [ [ factor ] ]
    let extend (starts: Expression list list) (factor: Expression) =
        if starts.Length > Limits.Terms then
            Refuse.input $"{Formula.termText term} expands to more than {Limits.Terms} terms. Use fewer interactions."
        [ for start in starts do
              for choice in choices factor -> start @ choice ]
    // seen(x) is already 0 where its indicator is, so their product is seen(x).
    let simplified (factors: Expression list) =
        let absorbed =
            [ for factor in factors do
                  match factor with
                  | Expression.Seen(_, flags) -> yield! List.map Expression.toText flags
                  | _ -> () ]
        factors
        |> List.distinctBy Expression.toText
        |> List.filter (fun factor -> not (List.contains (Expression.toText factor) absorbed))
    List.fold extend [ [] ] term |> List.map simplified

let rec private mentionsSeen (expression: Expression) =
    match expression with
    | Expression.Call("seen", _, _) -> true
    | other -> List.exists mentionsSeen (Expression.parts other)

/// Binding checks an expression only where its variables are seen, and a stand-in of 0 can spoil it elsewhere.
let private requireFinite (context: Context) (factor: Expression) =
    match factor with
    | Expression.Seen _ -> ()
    | Expression.Call(name, _, _) when List.contains name bases -> ()
    | _ when mentionsSeen factor ->
        match Value.compile (Schema.scope context.Frame) factor with
        | Value.Number read ->
            let others = Expression.names factor |> List.filter (context.MaskOf >> Option.isNone)
            let rows = RowSet.toArray (Frame.complete others context.Frame)
            let values = Sweep.collect context.Frame.Pace rows (fun batch -> read batch [])
            match Array.tryFindIndex (System.Double.IsFinite >> not) values with
            | Some position ->
                Refuse.input
                    $"{Expression.toText factor} is not a finite number on {Frame.locate rows[position] context.Frame}. To make the whole of it 0 where a value is missing, put seen() around the whole."
            | None -> ()
        | _ -> ()
    | _ -> ()

/// The formula with its recorded values tied to their indicators. One that has none is left as it is.
let bind (context: Context) (formula: Formula) : Formula =
    let expressions = List.concat formula.Terms @ formula.Offsets
    if
        List.exists mentionsSeen expressions
        || List.exists (context.MaskOf >> Option.isSome) (Formula.covariates formula)
    then
        let terms =
            formula.Terms
            |> List.collect (List.collect (factorsOf context) >> variantsOf context)
            |> List.distinctBy (List.map Expression.toText >> List.sort)
        let offsets = List.map (tied context) formula.Offsets
        List.concat terms @ offsets
        |> List.distinctBy Expression.toText
        |> List.iter (requireFinite context)
        { formula with Terms = List.sortBy List.length terms; Offsets = offsets }
    else
        formula

/// The variables of a bound formula that it does not read when these indicators have these values.
let unread (held: Held) (formula: Formula) : string list =
    let rec within (expression: Expression) =
        match expression with
        | Expression.Seen(Expression.Name(name, _), [ Expression.Name(indicator, _) ]) when
            List.contains (indicator, 0.0) held
            ->
            [ name ]
        | other -> List.collect within (Expression.parts other)
    List.concat formula.Terms |> List.collect within
