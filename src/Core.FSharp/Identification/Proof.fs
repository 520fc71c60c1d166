/// Proves a law not identified by finding an obstacle inside the user's graph (docs/method.md, "Proofs").
module internal FlexMissing.Core.Proof

open System.Collections.Concurrent
open System.Collections.Generic
open System.Runtime.CompilerServices

/// Placements of one obstacle that are tried before moving on, which bounds the time on large graphs.
[<Literal>]
let private PlacementsTried = 20000

/// The user's graph as a proof may use it: hidden nodes projected out, and nothing that came through a proxy.
type private Host(graph: Graph, asDrawn: bool) =
    let edges = Graph.edges graph |> List.filter (fun edge -> not edge.Kind.IsThroughProxy)
    let hidden = HashSet(Graph.named _.IsHidden graph)
    let directed = System.Linq.Enumerable.ToLookup(edges |> List.filter (_.Kind.IsConfounded >> not), _.To)
    let confounded = edges |> List.filter _.Kind.IsConfounded
    let mechanism = Mechanism.withParents (fun _ -> []) graph
    let numbers = dict [ for k, indicator in Array.indexed mechanism.Indicators -> indicator.Name, k ]
    let origins = Dictionary<string, Dictionary<string, Edge list>>()

    /// The node itself, and each node with a path to it through hidden nodes alone.
    let originsOf (target: string) =
        if not (origins.ContainsKey target) then
            let paths = Dictionary<string, Edge list>(dict [ target, [] ])
            let rec climb node =
                for edge in directed[node] do
                    if paths.TryAdd(edge.From, edge :: paths[node]) && hidden.Contains edge.From then
                        climb edge.From
            climb target
            origins[target] <- paths
        origins[target]

    member val Variables: string array = Array.ofList (Graph.variables graph)

    member _.IndicatorOf(variable: string) : string option =
        match mechanism.Owners.TryGetValue variable with
        | true, k -> Some mechanism.Indicators[k].Name
        | _ -> None

    member _.Forces(source: string, target: string) : bool = Bits.has numbers[source] mechanism.Forcers[numbers[target]]

    /// The forcing edges that lie between two indicators.
    member this.ForcingPath(source: string, target: string) : Edge list =
        edges
        |> List.filter (fun edge ->
            edge.Kind.IsForces && (edge.From = source || this.Forces(source, edge.From)) && (edge.To = target || this.Forces(edge.To, target)))

    member _.Path(source: string, target: string) : Edge list option =
        match (originsOf target).TryGetValue source with
        | true, path -> Some path
        | _ -> None

    /// The edges by which a hidden cause reaches both nodes. It allows the pair any joint law.
    member _.CommonCause(left: string, right: string) : Edge list option =
        let towards node = originsOf node |> Seq.filter (fun entry -> entry.Key = node || hidden.Contains entry.Key)
        let joins (edge: Edge) a b = (edge.From = a && edge.To = b) || (edge.From = b && edge.To = a)
        Seq.allPairs (towards left) (towards right)
        |> Seq.tryPick (fun (a, b) ->
            if a.Key = b.Key then
                Some(a.Value @ b.Value)
            else
                confounded |> List.tryFind (fun edge -> joins edge a.Key b.Key) |> Option.map (fun edge -> edge :: a.Value @ b.Value))

    /// Whether the graph allows these variables any joint law.
    member this.LeavesFree(variables: string list) : bool =
        let adjacent (a, b) = a = b || this.Path(a, b).IsSome || this.Path(b, a).IsSome
        match variables with
        | _ when not asDrawn -> true
        | [ a; b ] when this.CommonCause(a, b).IsSome -> true
        | _ -> List.allPairs variables variables |> List.forall adjacent

/// An obstacle's variables and indicators by position, and what has been verified of it.
type private Pattern(obstacle: Obstacle) =
    let variables = Array.ofList (Graph.variables obstacle.Shape)
    let owners = variables |> Array.map (fun variable -> Graph.indicatorOf variable obstacle.Shape)
    let position (node: string) =
        match Array.tryFindIndex ((=) node) variables with
        | Some index -> index, false
        | None -> Array.findIndex ((=) (Some node)) owners, true

    member _.Variables: string array = variables
    member _.Owners: string option array = owners
    member val Indicators: string list = Graph.indicators obstacle.Shape

    /// Each edge with the variable that stands for its source, whether the source is that variable's indicator, and its target's variable.
    member val Edges: (Edge * (int * bool) * int) list =
        [ for edge in Graph.edges obstacle.Shape -> edge, position edge.From, fst (position edge.To) ]

    member val Verified: ConcurrentDictionary<string, bool> = ConcurrentDictionary()

let private patterns = ConditionalWeakTable<Obstacle, Pattern>()

/// The user's edges that carry one edge of the pattern, once both its ends are placed.
let private carry (host: Host) (pattern: Pattern) (placed: string array) (edge: Edge, (source, isIndicator), target) =
    let from = if isIndicator then host.IndicatorOf(placed[source]).Value else placed[source]
    let into = host.IndicatorOf(placed[target]).Value
    if edge.Kind.IsForces then
        if host.Forces(from, into) then Some(host.ForcingPath(from, into)) else None
    elif pattern.Edges.Length = 1 && pattern.Variables.Length = 1 then
        host.Path(from, into) |> Option.orElseWith (fun () -> host.CommonCause(from, into))
    else
        host.Path(from, into)

/// The first way of placing the pattern's variables on the user's that `accept` takes, starting with `anchor` on `start`.
let private place (host: Host) (pattern: Pattern) (accept: string array -> 'T option) (anchor: int, start: string seq) =
    let order = anchor :: List.except [ anchor ] [ 0 .. pattern.Variables.Length - 1 ]
    let placed = Array.create pattern.Variables.Length ""
    let budget = ref PlacementsTried
    let fits (earlier: int list) (index: int) =
        let owner = host.IndicatorOf placed[index]
        let consistent other =
            placed[other] <> placed[index]
            && (pattern.Owners[other].IsNone
                || pattern.Owners[index].IsNone
                || (pattern.Owners[other] = pattern.Owners[index]) = (host.IndicatorOf placed[other] = owner))
        let isReady (_, (source, _), target) =
            (source = index || target = index) && List.forall (fun other -> other = index || List.contains other earlier) [ source; target ]
        (pattern.Owners[index].IsNone || owner.IsSome)
        && List.forall consistent earlier
        && pattern.Edges |> List.forall (fun edge -> not (isReady edge) || (carry host pattern placed edge).IsSome)
    let rec extend (earlier: int list) (remaining: int list) =
        match remaining with
        | [] -> accept placed
        | index :: later ->
            (if earlier.IsEmpty then start else host.Variables)
            |> Seq.takeWhile (fun _ -> budget.Value > 0)
            |> Seq.tryPick (fun candidate ->
                budget.Value <- budget.Value - 1
                placed[index] <- candidate
                if fits earlier index then extend (index :: earlier) later else None)
    extend [] order

let private tryObstacle (host: Host) (query: Query) (obstacle: Obstacle) =
    let pattern = patterns.GetValue(obstacle, fun _ -> Pattern obstacle)
    let positions = [ 0 .. pattern.Variables.Length - 1 ]
    let accept (placed: string array) =
        let rename node =
            match Array.tryFindIndex ((=) node) pattern.Variables with
            | Some index -> placed[index]
            | None -> host.IndicatorOf(placed[Array.findIndex ((=) (Some node)) pattern.Owners]).Value
        let indicators = List.map rename pattern.Indicators
        let forcers = [ for k in indicators -> [ for j, other in List.indexed indicators do if host.Forces(other, k) then j ] ]
        let witness =
            lazy (Obstacle.witness rename forcers (pattern.Edges |> List.collect (carry host pattern placed >> Option.get) |> List.distinct) obstacle)
        let role variable =
            match query with
            | Query.Law(outcomes, _) when List.contains variable outcomes -> "outcome"
            | Query.Law(_, given) -> if List.contains variable given then "given" else "other"
            | Query.TargetLaw -> "outcome"
            | Query.FullLaw -> "full"
        // Placements that differ only in names stand or fall together.
        let situation = String.concat " " (List.map role (List.ofArray placed) @ List.map (List.map string >> String.concat ",") forcers)
        if host.LeavesFree [ for index in positions do if obstacle.Levels[index] > 1 then placed[index] ]
           && pattern.Verified.GetOrAdd(situation, fun _ -> Witness.proves query witness.Value) then
            Some witness
        else
            None
    match query with
    | _ when pattern.Variables.Length > host.Variables.Length -> None
    | Query.Law(outcomes, _) -> positions |> List.tryPick (fun anchor -> place host pattern accept (anchor, outcomes))
    | Query.TargetLaw
    | Query.FullLaw -> place host pattern accept (0, host.Variables)

let findAmong (obstacles: Obstacle seq) (asDrawn: bool) (query: Query) (graph: Graph) : Lazy<Witness> option =
    let host = Host(graph, asDrawn)
    obstacles |> Seq.tryPick (tryObstacle host query)

let find (asDrawn: bool) (query: Query) (graph: Graph) : Lazy<Witness> option =
    findAmong (Obstacle.catalogue.Value |> Seq.map _.Value) asDrawn query graph
