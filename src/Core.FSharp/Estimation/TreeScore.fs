/// The weighted regression of an indicator on its parents, and what it means when terms drop out.
module internal FlexMissing.Core.TreeScore

let dropped (model: Regression) (fit: Glm) : string list =
    [ for j, name in Array.indexed model.Design.Names do
          if not (Array.contains j fit.Kept) then
              name ]

/// A score of 0 means that nobody stands for those rows.
let private overlap (sample: Sample) (model: ScoreModel) (fit: Glm) : Warning list =
    let regression = model.Regression
    let unreached batch =
        let inside = Glm.active batch fit.Limits (regression.Design.Columns batch []) Kernels.ones
        Kernels.equalTo batch 0.0 (Kernels.add batch inside (regression.Response batch []))
    let count, among =
        Sample.countMarked regression.Rows unreached sample, Frame.countRows regression.Rows sample.Frame
    let terms =
        Words.listed (
            dropped regression fit
            |> List.except [ "(Intercept)" ]
            |> function
                | [] -> [ "its parents" ]
                | names -> names
        )
    let cause =
        $"""the score of {model.Indicator} is 0 on {Words.counted count "row"} of {Words.number among}, set apart by {terms}: all rows like them are missing, so nobody stands for them."""
    if not (Frame.isHandful count among) then
        Refuse.data $"No overlap: {cause} Ask about the other rows alone, or merge rare levels."
    [ if count > 0.0 then
          { Code = "zero-score"; Message = $"A few rows are not represented: {cause}" } ]

let private notes (sample: Sample) (model: ScoreModel) (fit: Glm) : Warning list =
    let aliased = [ for j, _ in fit.Aliases -> model.Regression.Design.Names[j] ]
    let separated = dropped model.Regression fit |> List.except aliased
    let note (terms: string list) (cause: string) =
        [ if not terms.IsEmpty then
              { Code = "dropped-term"
                Message = $"The score of {model.Indicator} leaves out {Words.listed terms}: {cause}." } ]
    note aliased "constant, or aliased with other terms, on the rows it is fitted on"
    @ note separated "separated, so the rows concerned get a score of exactly 1 or 0"
    @ if fit.Limits.IsEmpty then [] else overlap sample model fit

/// The weighted fit of one model, with what the user should know of it.
let regress
    (sample: Sample)
    (earlier: Solved option)
    (weigh: Weigher)
    (model: ScoreModel)
    (stack: Stack)
    : Glm * Warning list =
    let rows, weights =
        match model.Collapsed with
        | Some groups -> Collapsed.totals sample stack model.Regression.Rows weigh groups
        | None -> model.Regression.Rows, Score.weightsOn sample stack model.Regression.Rows weigh
    if not (Array.exists (fun weight -> weight > 0.0) weights) then
        Refuse.data
            $"Every row that is usable for {model.Regression.Subject} has a weight of 0. Check the --weight column."
    let fit =
        Glm.fit
            sample.Pace
            { model.Regression with Rows = rows }
            weights
            (Solved.placedIn earlier model |> Option.map _.Glm)
    fit, notes sample model fit

let certain (weigh: Weigher) (model: ScoreModel) : FittedScore =
    { Model = model; Score = Score.known model.Indicator None; Weigh = weigh; Placed = None }

let solve (sample: Sample) (earlier: Solved option) (weigh: Weigher) (model: ScoreModel) (solved: Solved) : Solved =
    if model.IsCertain then
        Solved.add (certain weigh model) solved
    else
        let fit, warnings = regress sample earlier weigh model solved.Stack
        let stage = Stack.next solved.Stack
        { solved with
            Stack = Stack.push (Parts.regression stage weigh model.Regression fit) fit.Coefficients solved.Stack
            Warnings = solved.Warnings @ warnings }
        |> Solved.add
            { Model = model
              Score = Score.ofGlm model.Indicator stage 0 model.Regression fit
              Weigh = weigh
              Placed = Some { Glm = fit; Stage = stage; First = 0 } }
