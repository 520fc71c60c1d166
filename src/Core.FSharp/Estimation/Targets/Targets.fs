/// From a question to its target.
module internal FlexMissing.Core.Targets

let ofQuestion (isColumn: string -> bool) (question: Question) : Target =
    match question with
    | Question.Mean(text, by) -> Means.target isColumn text by
    | Question.Quantile(text, probabilities, by) -> Quantiles.target isColumn text probabilities by
    | Question.Regression(formula, family) -> Regressions.target formula family
    | Question.Effect effect -> Effects.target effect
    | Question.Moment condition -> Moments.target condition

let forTable (table: Table) (question: Question) : Target =
    ofQuestion (fun name -> (Table.column name table).IsOk) question

/// The columns that a question needs, and those that it may need: only the data can say whether "a:b" is one name or two.
let columns (question: Question) : string list * string list =
    let ambiguous =
        match question with
        | Question.Mean(text, by)
        | Question.Quantile(text, _, by) ->
            text :: by
            |> List.filter (fun item -> item.Contains ':' || Crossing.isComputed item)
            |> List.map Words.canonical
        | _ -> []
    let named () = Target.variables (ofQuestion (fun _ -> false) question)
    if ambiguous.IsEmpty then
        named (), []
    else
        let asColumns () =
            Target.variables (ofQuestion (fun name -> List.contains name ambiguous) question)
        [], [ named; asColumns ] |> List.collect (Refuse.catch >> Result.defaultValue [])
