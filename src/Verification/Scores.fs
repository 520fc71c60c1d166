namespace FlexMissing.Verification

open System.Collections.Generic
open FlexMissing.Core

/// The value of a score on a row, for the equation with this number and the indicator with this name.
type internal Scores = int -> string -> int array -> float

/// Scores as tables with a value for each combination of parents, so that no model can be wrong.
module internal Scores =
    [<Literal>]
    let Tolerance = 1e-10

    let expect (what: string) (expected: float) (actual: float) : unit =
        if System.Double.IsNaN(expected - actual) || abs (expected - actual) > Tolerance then
            raise (Unsound $"{what} is {actual:G8}, and should be {expected:G8}")

    /// Says where a fault was found.
    let within (place: string) (check: unit -> 'T) : 'T =
        try
            check ()
        with Unsound cause ->
            raise (Unsound $"{place}: {cause}")

    let owner (plan: Plan) (name: string) : Indicator =
        match plan.Indicators |> List.tryFind (fun other -> other.Name = name) with
        | Some found -> found
        | None -> raise (Unsound $"{name} is not an indicator of the plan")

    /// The cell of a score's table that a row falls in.
    let cell (law: DiscreteLaw) (plan: Plan) (name: string) : int array -> int64 =
        let indicator = owner plan name
        DiscreteLaw.key law (Plan.arguments indicator plan @ indicator.IndicatorParents)

    let lookUp
        (law: DiscreteLaw)
        (plan: Plan)
        (name: string)
        (table: IReadOnlyDictionary<int64, float>)
        : int array -> float =
        let cellOf = cell law plan name
        fun cells ->
            match table.TryGetValue(cellOf cells) with
            | true, value -> value
            | _ -> raise (Unsound $"the score of {name} is used at values of its parents for which it was not solved")

    let ofTables
        (law: DiscreteLaw)
        (plan: Plan)
        (tables: Map<int * string, IReadOnlyDictionary<int64, float>>)
        : Scores =
        fun index name ->
            match tables.TryFind(index, name) with
            | Some table -> lookUp law plan name table
            | None -> raise (Unsound $"the score of {name} is taken from equation {index + 1}, which has not solved it")

    /// One full row for each cell that an equation claims to solve.
    let claimed (law: DiscreteLaw) (plan: Plan) (equation: Equation) (name: string) : int array array =
        let seen, missing = Plan.fixedParents (owner plan name) equation |> List.partition snd
        let isSeen, isMissing =
            DiscreteLaw.allAt law 1 (List.map fst seen), DiscreteLaw.allAt law 0 (List.map fst missing)
        law.Full
        |> Array.map _.Cells
        |> Array.filter (fun cells -> isSeen cells && isMissing cells)
        |> Array.distinctBy (cell law plan name)

    let rec valueOf (law: DiscreteLaw) (scores: Scores) (score: ScoreRef) : int array -> float =
        match score.Source with
        | Source.Equation index -> scores index score.Indicator
        | Source.Split(parent, whenSeen, whenMissing) ->
            let column = DiscreteLaw.position law parent
            let seen, missing =
                valueOf law scores { score with Source = whenSeen },
                valueOf law scores { score with Source = whenMissing }
            fun cells -> if cells[column] = 1 then seen cells else missing cells

    /// 0 off the rows that a weighting keeps, and the inverse of its scores on them.
    let weight (law: DiscreteLaw) (scores: Scores) (weighting: Weighting) : int array -> float =
        let isKept = DiscreteLaw.allAt law 1 (Plan.kept weighting)
        let divisors = List.map (valueOf law scores) weighting.Weights
        fun cells ->
            if isKept cells then
                List.fold (fun product divisor -> product / divisor cells) 1.0 divisors
            else
                0.0

    /// The observed rows that a weighting keeps, with their weighted probabilities.
    let weighted (law: DiscreteLaw) (scores: Scores) (weighting: Weighting) : Row array =
        let weightOf = weight law scores weighting
        law.Observed
        |> Array.map (fun row -> { row with Mass = row.Mass * weightOf row.Cells })
        |> Array.filter (fun row -> row.Mass <> 0.0)

    /// A row with these indicators at 0 and its variables as they were.
    let zeroed (law: DiscreteLaw) (indicators: string list) : int array -> int array =
        let isZeroed = law.Columns |> Array.map (fun name -> List.contains name indicators)
        Array.map2 (fun zero value -> if zero then 0 else value) isZeroed

    /// The rows that recover a detached variable's distribution, each divided by its probability under them.
    let private detached (law: DiscreteLaw) (scores: Scores) (factor: ProductFactor) (rows: Row array) : Row array =
        let chance = DiscreteLaw.conditional law factor.Outcomes factor.Given (weighted law scores factor.Weighting)
        rows
        |> Array.filter (_.Cells >> DiscreteLaw.allAt law 1 (Plan.kept factor.Weighting))
        |> Array.map (fun row -> { row with Mass = row.Mass / chance row.Cells })

    /// The law with the observed rows that the equation at this index starts from.
    let lawAt (law: DiscreteLaw) (plan: Plan) (scores: Scores) (index: int) : DiscreteLaw =
        match Plan.detachedAt index plan with
        | Some factor -> { law with Observed = detached law scores factor law.Observed }
        | None -> law

    /// The true scores, each only where its equation claims to solve it. A score that averages over a variable
    /// does so in the distribution that its equation works in.
    let truth (law: DiscreteLaw) (plan: Plan) : Scores =
        let table (full: Row array) (equation: Equation) (name: string) =
            let indicator = owner plan name
            let chance =
                DiscreteLaw.conditional law [ name ] (Plan.arguments indicator plan @ indicator.IndicatorParents) full
            readOnlyDict
                [ for cells in claimed law plan equation name ->
                      cell law plan name cells, chance (Array.updateAt (DiscreteLaw.position law name) 1 cells) ]
        let add (tables: Map<int * string, IReadOnlyDictionary<int64, float>>) (index: int, equation: Equation) =
            let full =
                match Plan.detachedAt index plan with
                | Some factor ->
                    let earlier = ofTables law plan tables
                    let weightOf = weight law earlier factor.Weighting
                    detached law earlier factor law.Full
                    |> Array.map (fun row -> { row with Mass = row.Mass * weightOf row.Cells })
                | None -> law.Full
            Plan.solves equation
            |> List.fold (fun found name -> Map.add (index, name) (table full equation name) found) tables
        List.indexed plan.Equations |> List.fold add Map.empty |> ofTables law plan
