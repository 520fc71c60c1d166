/// Verdicts and assumptions in plain words.
module internal FlexMissing.Core.Reasons

let private sentence (text: string) = if text.StartsWith 't' then "T" + text.Substring 1 else text

/// Why a score has no tree.
let noTree (k: int) (forest: Forest) : string =
    let mechanism = forest.Mechanism
    let indicator = mechanism.Indicators[k]
    let parentsUnder (set: Bits) =
        indicator.VariableParents |> List.filter (fun parent -> Bits.meets set (Mechanism.indicatorsOf [ parent ] mechanism)) |> Words.listed
    if Bits.has k mechanism.Reads[k] then
        indicator.Name + " depends on " + parentsUnder (Bits.single k) + ", which is never seen when " + indicator.Name + " is 0 (self-censoring)."
    else
        let live = forest.Live k
        let blocked = live &&& mechanism.Reads[k]
        indicator.Name + " depends on " + parentsUnder blocked + ", seen only where " + Words.listed (Mechanism.names blocked mechanism)
        + " is 1, and that depends on " + indicator.Name + " in turn. Weights cannot break the link: no usable score for "
        + Words.listed (Mechanism.names (Bits.without (Bits.single k) live) mechanism)
        + " is known without selecting rows on " + indicator.Name + " or on what it affects."

let identified (query: Query) (completeCasesServe: bool) (plan: Plan) : string =
    let weighted = Words.listed [ for score in plan.Target.Weights -> score.Indicator ]
    let rule = if List.exists (fun (equation: Equation) -> equation.IsBlock) plan.Equations then "the block rule" else "intervention trees"
    sentence (Query.describe query)
    + if plan.Target.Rows.IsEmpty then
          " is identified: its variables are fully observed."
      elif plan.Target.Weights.IsEmpty then
          " is identified, and complete cases are valid: whether a row is complete does not depend on the outcome"
          + (if plan.Route.IsConditional then ", given the covariates." else ".")
      elif plan.Route.IsConditional then
          " is identified as a conditional law, by " + rule + ", with weights for " + weighted + "."
      else
          " is identified by " + rule + ", with weights for " + weighted + "."
          + match query with
            | Query.Law(_, []) when completeCasesServe -> " Here complete cases are valid too."
            | _ when completeCasesServe -> " Here complete cases are valid too, if the model for the outcome is right (--conditional)."
            | _ -> ""

let disproved (query: Query) (witness: Witness) : string =
    let censorsItself (score: Indicator) = score.VariableParents |> List.exists (fun parent -> List.contains parent score.Covers)
    let kind =
        match witness.Indicators with
        | scores when List.exists censorsItself scores -> " (self-censoring)"
        | [ _; _ ] when witness.Edges.Length = 2 && query.IsFullLaw && not (List.exists (fun (edge: Edge) -> edge.Kind.IsForces) witness.Edges) -> " (a colluder)"
        | [ first; second ] when List.contains first.Name second.Reads && List.contains second.Name first.Reads && witness.Edges.Length = 3 -> " (a criss-cross)"
        | _ -> ""
    sentence (Query.describe query) + " is not identified: with " + String.concat ", " (List.map Edge.toText witness.Edges) + kind
    + ", two laws can give the same data and different answers."

let undecided (query: Query) (rules: Rules) (budgetSpent: bool) (knowledge: Knowledge) : string =
    let mechanism = knowledge.Forest.Mechanism
    let unknown = Mechanism.everything mechanism |> Bits.filter (fun k -> Cells.find k Bits.empty Bits.empty knowledge |> Result.isError)
    String.concat " " [
        sentence (Query.describe query) + " is undecided: no rule identifies it, and no proof was found that none can."
        if not unknown.IsZero then
            "The score of " + Words.listed (Mechanism.names unknown mechanism) + " was not found."
        if rules.Method.IsTrees then
            "Only trees were tried; --method auto tries more."
        if budgetSpent then
            "The search for blocks stopped at its budget of " + Words.number (float Limits.BlockLabellings) + " labellings." ]

/// What the graph asserts about its indicators, and so what an answer rests on.
let assumptions (rules: Rules) (graph: Graph) : string list =
    let into = System.Linq.Enumerable.ToLookup(Graph.edges graph |> List.filter (_.Kind.IsConfounded >> not), _.To)
    [ for indicator in Graph.indicators graph do
          let subject = "Whether " + Words.listed (Graph.covers indicator graph) + " is recorded (" + indicator + ")"
          match [ for edge in into[indicator] -> edge.From ] with
          | [] -> subject + " has no direct cause in the graph."
          | parents -> subject + " depends directly on " + Words.listed parents + ", and on nothing else in the graph."
      for edge in Graph.edges graph do
          if edge.Kind.IsForces then
              edge.To + " is always 0 when " + edge.From + " is."
      let hidden = Graph.named _.IsHidden graph @ (Graph.edges graph |> List.filter _.Kind.IsConfounded |> List.map Edge.toText)
      if hidden.IsEmpty then
          "No hidden cause links an indicator to a variable or to another indicator."
      else
          "The only hidden causes that reach an indicator are those drawn, acting as drawn: " + Words.listed hidden + "."
      if rules.AsDrawn then
          "The variables depend on each other only as drawn (--as-drawn)."
      else
          "Nothing is assumed about how the variables depend on each other."
      "Every kind of row has some chance of being fully recorded." ]
