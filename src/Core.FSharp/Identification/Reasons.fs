/// Verdicts and assumptions in plain words.
module internal FlexMissing.Core.Reasons

let private sentence (text: string) = if text.StartsWith 't' then "T" + text.Substring 1 else text

/// "a is" or "a and b are".
let private withVerb (names: string list) = Words.listed names + (if names.Length = 1 then " is" else " are")

/// Why a score has no tree. A mechanism derived from hidden causes has parents that the user never drew.
let noTree (derived: bool) (k: int) (forest: Forest) : string =
    let mechanism = forest.Mechanism
    let name = mechanism.Indicators[k].Name
    let dependsOn (set: Bits) =
        let parents = mechanism.Indicators[k].VariableParents |> List.filter (fun parent -> Bits.meets set (Mechanism.indicatorsOf [ parent ] mechanism))
        (if derived then "Allowing for the hidden causes, " + name + " may depend on " else name + " depends on ") + Words.listed parents
    let forced = mechanism.Reads[k] .&. mechanism.Forced[k]
    if Bits.has k mechanism.Reads[k] then
        dependsOn (Bits.single k) + ", never seen when " + name + " is 0" + (if derived then "." else " (self-censoring).")
    elif not forced.IsEmpty then
        dependsOn forced + ", never seen when " + name + " is 0, since it forces " + Words.listed (Mechanism.names forced mechanism) + " to 0."
    else
        let live = forest.Live k
        let blocked = live .&. mechanism.Reads[k]
        dependsOn blocked + ", seen only where " + withVerb (Mechanism.names blocked mechanism) + " 1, which depends on " + name
        + " in turn. Weights cannot break the link: no usable score for "
        + Words.listed (Mechanism.names (Bits.without (Bits.single k) live) mechanism)
        + " is known without selecting rows on " + name + " or on what it affects."

let identified (query: Query) (completeCasesServe: bool) (plan: Plan) : string =
    let weighted = Words.listed [ for score in plan.Target.Weights -> score.Indicator ]
    let rule = if List.exists (fun (equation: Equation) -> equation.IsBlock) plan.Equations then "the block rule" else "intervention trees"
    sentence (Query.describe query)
    + if plan.Target.Rows.IsEmpty then
          " is identified: the graph gives none of its variables an indicator, so they are fully observed."
      elif plan.Target.Weights.IsEmpty then
          " is identified, and complete cases are valid: whether a row is complete does not depend on the outcome"
          + (if plan.Route.IsConditional then ", given the covariates." else ".")
      elif plan.Route.IsConditional then
          " is identified as a conditional law, by " + rule + ", with weights for " + weighted
          + ". These do not recover the law of the covariates, so the model for the outcome must be right."
      else
          " is identified by " + rule + ", with weights for " + weighted + "."
          + match query with
            | Query.Law(_, []) when completeCasesServe -> " Here complete cases are valid too."
            | _ when completeCasesServe -> " Here complete cases are valid too, if the model for the outcome is right (--conditional)."
            | _ -> ""

let disproved (query: Query) (witness: Witness) (graph: Graph) : string =
    let censorsItself (score: Indicator) = score.VariableParents |> List.exists (fun parent -> List.contains parent score.Covers)
    let hidden = Graph.named _.IsHidden graph
    let isHidden (edge: Edge) = edge.Kind.IsConfounded || List.contains edge.From hidden
    let kind =
        match witness.Indicators with
        | scores when List.exists isHidden witness.Edges -> if List.exists censorsItself scores then " (self-censoring through a hidden cause)" else ""
        | scores when List.exists censorsItself scores -> " (self-censoring)"
        | [ _; _ ] when witness.Edges.Length = 2 && query.IsFullLaw && not (List.exists (fun (edge: Edge) -> edge.Kind.IsForces) witness.Edges) -> " (a colluder)"
        | [ first; second ] when List.contains first.Name second.Reads && List.contains second.Name first.Reads && witness.Edges.Length = 3 -> " (a criss-cross)"
        | _ -> ""
    sentence (Query.describe query) + " is not identified: with " + String.concat ", " (List.map Edge.toText witness.Edges) + kind
    + ", two laws can give the same data and different answers."

let undecided (query: Query) (rules: Rules) (budgetSpent: bool) (knowledge: Knowledge) (graph: Graph) : string =
    let mechanism = knowledge.Forest.Mechanism
    let outcomes, given = Query.variables graph query
    let unknown =
        Mechanism.upstream (Mechanism.indicatorsOf (outcomes @ given) mechanism) mechanism
        |> Bits.filter (fun k -> Cells.find k Bits.empty Bits.empty knowledge |> Result.isError)
    let tried = if rules.Method.IsTrees then "no tree" else "no rule"
    String.concat " " [
        sentence (Query.describe query) + " is undecided: " + tried + " identifies it, and no proof was found that nothing can."
        if not unknown.IsEmpty then
            "No score was found for " + Words.listed (Mechanism.names unknown mechanism) + "."
        if rules.Method.IsTrees then
            "Only trees were tried; --method auto tries more."
        if budgetSpent then
            "The search for blocks stopped at its budget of " + Words.number (float (Decide.budgetFor graph)) + " labellings." ]

/// What the graph asserts about its indicators, and so what an answer rests on.
let assumptions (rules: Rules) (graph: Graph) : string list =
    let into = System.Linq.Enumerable.ToLookup(Graph.edges graph |> List.filter (_.Kind.IsConfounded >> not), _.To)
    let confounded = Graph.edges graph |> List.filter _.Kind.IsConfounded
    let sharedCauses (indicator: string) =
        [ for edge in confounded do
              if edge.From = indicator || edge.To = indicator then
                  "a hidden cause of " + (if edge.From = indicator then edge.To else edge.From) ]
    [ for indicator in Graph.indicators graph do
          let subject = "Whether " + withVerb (Graph.covers indicator graph) + " recorded (" + indicator + ")"
          match [ for edge in into[indicator] -> edge.From ] @ sharedCauses indicator with
          | [] -> subject + " depends directly on nothing in the graph."
          | causes -> subject + " depends directly on " + Words.listed causes + ", and on nothing else in the graph."
      for edge in Graph.edges graph do
          if edge.Kind.IsForces then
              edge.To + " is always 0 when " + edge.From + " is."
      let hidden = Graph.named _.IsHidden graph @ List.map Edge.toText confounded
      if hidden.IsEmpty then
          "No hidden cause links an indicator to a variable or to another indicator."
      else
          "The only hidden causes that reach an indicator are those drawn, acting as drawn: " + Words.listed hidden + "."
      if rules.AsDrawn then
          "The variables depend on each other only as drawn (--as-drawn)."
      else
          "Nothing is assumed about how the variables depend on each other."
      "Every kind of row has some chance of being fully recorded." ]
