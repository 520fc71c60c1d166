namespace FlexMissing.Core

/// The user's rows, and the rows that the sampler completes: one for each person, however the data are laid out.
[<RequireQualifiedAccess; NoComparison; NoEquality>]
type internal ImputedLayout =
    {
        Request: ImputationRequest
        /// The user's rows with their gaps: repeated by their frequencies, and followed by any absent waves.
        Original: Table
        /// Those rows, from the request's table once it is completed.
        Restore: Table -> Table
        /// For repeated measures.
        Panel: Panel option
    }

module internal ImputedLayout =
    let private statedDeltas (options: Options) =
        [ yield! options.Delta |> Option.map StatedDelta.parse |> Option.defaultValue []
          for range in options.Sensitivity |> List.map Refuse.orRaise do
              if range.From = range.To then
                  range.Variable, range.From ]

    /// The cell of each of the data's rows, and then the cells that have no row, person by person.
    let private cellsInOrder (timeline: Timeline) =
        let present, absent =
            Array.init timeline.RowOf.Length id |> Array.partition (fun cell -> timeline.RowOf[cell] >= 0)
        Array.append
            (present |> Array.sortBy (Array.get timeline.RowOf))
            (absent |> Array.sortBy (fun cell -> cell % timeline.People, cell))

    /// From the panel's cells to the data's columns. Of a column that passes through, an absent row has what is the
    /// same on all the person's rows, or on all the wave's.
    let private longTable (panel: Panel) (table: Table) : Table -> Table =
        let timeline, cells = panel.Timeline, cellsInOrder panel.Timeline
        let passed (column: Column) =
            let stand =
                match Timeline.byPerson column timeline, Timeline.byWave column timeline with
                | Ok rows, _ -> fun cell -> rows[cell % timeline.People]
                | _, Ok rows -> fun cell -> rows[cell / timeline.People]
                | _ -> fun _ -> -1
            Timeline.pick
                (cells
                 |> Array.map (fun cell -> if timeline.RowOf[cell] >= 0 then timeline.RowOf[cell] else stand cell))
                column
        let others = [ for name, column in Table.columns table -> name, lazy (passed column) ]
        fun filled ->
            let columnOf (name: string, own: Lazy<Column>) =
                match Table.column name filled with
                | Ok column -> name, Timeline.pick cells column
                | Error _ -> name, own.Value
            Table.withColumns (List.map columnOf others) table
            |> Refuse.orRaise
            |> Table.locatedBy (fun row -> Table.locate cells[row] panel.Cells)

    /// Each wave's values become variables of their own, with their own models and scores.
    let private overWaves (asked: string list) (request: ImputationRequest) : ImputedLayout =
        let panel = Panel.create request.Options asked request.Graph request.Table
        let unrolled, waves = panel.Unrolled, [ 0 .. panel.Timeline.Labels.Length - 1 ]
        let copies (name: string) =
            List.distinct [ for wave in waves -> Unrolled.nameAt wave (Panel.lagOf name panel).Of unrolled ]
            |> List.filter (fun copy -> List.contains copy (Graph.variables unrolled.Graph))
        let incomplete (name: string) =
            match copies name |> List.filter (fun copy -> (Graph.indicatorOf copy unrolled.Graph).IsSome) with
            | [] -> [ name ]
            | found -> found
        let first = Lag.longest asked
        let given, toLong = SharedTerms.given request.Options panel, longTable panel request.Table
        let scores =
            [ for name in Graph.indicators unrolled.Graph do
                  let indicator, wave = defaultArg (unrolled.Origins.TryFind name) (name, 0)
                  if given.ContainsKey indicator then
                      name, SharedTerms.atWave panel wave given[indicator] ]
        { Request =
            { request with
                Options = panel.Options
                Graph = unrolled.Graph
                Table = Table.withWarnings panel.Warnings panel.Wide
                Wanted = request.Wanted |> Option.map (List.collect copies >> List.distinct)
                Models =
                    [ for model in request.Models do
                          for wave in waves[first..] -> SharedTerms.atWave panel wave model ]
                Scores = Map scores
                Deltas =
                    [ for name, delta in request.Deltas do
                          for copy in incomplete name -> copy, delta ] }
          Original = toLong panel.Cells
          Restore = fun wide -> toLong (Panel.toCells wide panel)
          Panel = Some panel }

    /// With `isWhole`, all the graph's variables must be completed; otherwise only the estimand's.
    let create
        (isWhole: bool)
        (options: Options)
        (estimand: Estimand option)
        (graph: Graph)
        (given: Table)
        : ImputedLayout =
        let table = Imputer.repeated options given
        let isColumn (name: string) = (Table.column name table).IsOk
        let asked = estimand |> Option.map (Targets.forTable table >> Target.variables) |> Option.defaultValue []
        let request: ImputationRequest =
            { Options = { options with Frequency = None }
              Graph = graph
              Table = table
              Wanted = if isWhole then None else Some asked
              Models = estimand |> Option.map (SuitedModels.ofEstimand isColumn) |> Option.defaultValue []
              Scores = Map.empty
              Deltas = statedDeltas options }
        if options.Id.IsSome then
            overWaves asked request
        else
            Graph.requireUnrolled graph
            let frame = Frame.create (Options.pace options) [] None table
            { Request = { request with Graph = Binding.withVariables options.Rules.AsDrawn asked frame graph }
              Original = table
              Restore = id
              Panel = None }

    /// The sampler, warmed up. If the graph forbids it, `alternative` says what weighting can do under that graph.
    let imputer (alternative: Graph -> string list) (layout: ImputedLayout) : Imputer =
        match layout.Panel with
        | Some panel -> LongSetup.explained panel (fun () -> Imputer.create alternative layout.Request)
        | None -> Imputer.create alternative layout.Request

    let completed (layout: ImputedLayout) (imputer: Imputer) (imputed: Imputed) : Table =
        layout.Restore(Imputer.completed imputed imputer)
