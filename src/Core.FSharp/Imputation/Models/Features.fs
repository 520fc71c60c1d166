namespace FlexMissing.Core

open System
open System.Collections.Generic

/// A column that a model of the sampler may use.
[<RequireQualifiedAccess; ReferenceEquality>]
type internal Feature =
    {
        Name: string
        /// The variables whose current values it reads, by their number in the sampler.
        Reads: int list
        /// It is 0 or 1, where any other feature has a spread of about 1.
        IsDummy: bool
        /// From each variable's donors on a batch's rows.
        Compute: Batch -> (int -> int array) -> float array
    }

/// A product of features. The empty product is the intercept.
type internal Term = Feature list

module internal Term =
    let name (term: Term) : string = term |> List.map _.Name |> List.sort |> String.concat ":"

    let reads (term: Term) : int list = term |> List.collect _.Reads

    let isDummy (term: Term) : bool = not term.IsEmpty && term |> List.forall _.IsDummy

    /// One over the prior variance of its coefficient: weak, but enough to keep a separated or aliased term finite.
    let precision (term: Term) : float = if isDummy term then 1.0 / 9.0 else 0.01

/// The features of one variable.
module internal Features =
    let ofTable (name: string) (variable: int) (isDummy: bool) (table: float array) : Feature =
        { Name = name
          Reads = [ variable ]
          IsDummy = isDummy
          Compute = fun batch donorsOf -> Draws.lookUp batch table (donorsOf variable) }

    let scaled (name: string) (variable: int) (donors: Donors) (table: float array) : Feature =
        if table |> Array.forall (fun value -> value = 0.0 || value = 1.0) then
            ofTable name variable true table
        else
            ofTable name variable false (Donors.standardised table donors)

    let label (donor: int) (donors: Donors) : string =
        match donors.Column with
        | Column.Categorical(_, levels) -> levels[int donors.Values[donor]]
        | Column.Numeric _ -> Words.exact donors.Values[donor]

    /// A number itself, with its logarithm if it has a long tail; or each level but the commonest.
    let mainEffects (variable: int) (donors: Donors) : Feature list =
        if Donors.isNumber donors then
            [ scaled donors.Name variable donors donors.Values
              match Donors.logarithms donors with
              | Some logarithms -> scaled $"log({donors.Name})" variable donors logarithms
              | None -> () ]
        else
            let size = donors.Values.Length
            [ for level in List.except [ Donors.commonest donors ] [ 0 .. size - 1 ] ->
                  Array.init size (fun donor -> if donor = level then 1.0 else 0.0)
                  |> ofTable (donors.Name + "=" + label level donors) variable true ]

    /// The ways in which a number's effect may bend: its square first, then its cube, and hinges at five quantiles.
    let bends (variable: int) (donors: Donors) : Feature list =
        if Donors.isNumber donors then
            let z, ranked = Donors.standardised donors.Values donors, Donors.ranked donors
            let power (exponent: int) =
                scaled $"{donors.Name}^{exponent}" variable donors (z |> Array.map (fun value -> pown value exponent))
            let hinge (share: float, knot: int) =
                // Each is 0 on the longer side, so that it says what happens in its own tail.
                let side, sign = if share < 0.5 then "below", -1.0 else "above", 1.0
                z
                |> Array.map (fun value -> max 0.0 (sign * (value - z[knot])))
                |> ofTable $"({donors.Name} {side} {Words.number donors.Values[knot]})" variable false
            let knots =
                [ for share in [ 0.05; 0.25; 0.5; 0.75; 0.95 ] -> share, ranked[int (share * float ranked.Length)] ]
                |> List.distinctBy snd
                |> List.filter (fun (_, knot) -> knot > 0 && knot < z.Length - 1)
            power 2 :: power 3 :: List.map hinge knots
        else
            []

/// One completed data set, read a batch of rows at a time. It belongs to one thread.
[<Sealed>]
type internal Completion(donors: int array array, batch: Batch, pace: Pace) =
    /// Half a batch, so that a model's columns stay in the nearest cache.
    static let stride = Batch.Capacity / 2
    let gathered: int array array = Array.zeroCreate donors.Length
    let isFresh: bool array = Array.zeroCreate donors.Length
    let spares: int array array = Array.init 2 (fun _ -> Array.zeroCreate Batch.Capacity)
    let computed = Dictionary<Feature, float array>(HashIdentity.Reference)

    let donorsOf (variable: int) =
        if not isFresh[variable] then
            if isNull gathered[variable] then
                gathered[variable] <- Array.zeroCreate Batch.Capacity
            let source, target, rows = donors[variable], gathered[variable], batch.Rows
            if batch.IsConsecutive then
                Array.Copy(source, rows[0], target, 0, batch.Count)
            else
                let inline copy i = Draws.put target i (Lanes.item source (Lanes.item rows i))
                for step in 0 .. batch.Length / 4 - 1 do
                    copy (4 * step)
                    copy (4 * step + 1)
                    copy (4 * step + 2)
                    copy (4 * step + 3)
            isFresh[variable] <- true
        gathered[variable]

    /// Each variable's donor on each row. Imputing writes to it.
    member _.Donors: int array array = donors

    member _.Batch: Batch = batch

    /// One of two scratch columns of donors.
    member _.Spare(index: int) : int array = spares[index]

    /// Loads each batch of some rising rows in turn.
    member _.Visit(rows: int array, visit: unit -> unit) : unit =
        for first in 0..stride .. rows.Length - 1 do
            pace.Cancellation.ThrowIfCancellationRequested()
            batch.Used <- 0
            batch.Load(rows, first, min stride (rows.Length - first))
            Array.Clear isFresh
            computed.Clear()
            visit ()

    /// A variable's donors on the loaded rows.
    member _.DonorsOf(variable: int) : int array = donorsOf variable

    /// A term on the loaded rows. Its features are kept until the next batch.
    member _.Column(term: Term) : float array =
        let mutable product = Kernels.ones
        for feature in term do
            let mutable column = null
            if not (computed.TryGetValue(feature, &column)) then
                column <- feature.Compute batch donorsOf
                computed[feature] <- column
            product <- Kernels.multiply batch product column
        product
