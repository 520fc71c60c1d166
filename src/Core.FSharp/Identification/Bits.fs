namespace FlexMissing.Core

open System.Numerics

/// An immutable set of indicator numbers, of any size.
type internal Bits = BigInteger

module internal Bits =
    let empty: Bits = BigInteger.Zero

    let single (index: int) : Bits = BigInteger.One <<< index

    let all (count: int) : Bits = single count - BigInteger.One

    let meets (left: Bits) (right: Bits) : bool = not (left &&& right).IsZero

    let has (index: int) (set: Bits) : bool = not (set >>> index).IsEven

    let add (index: int) (set: Bits) : Bits = set ||| single index

    let without (removed: Bits) (set: Bits) : Bits = set ^^^ (set &&& removed)

    let within (outer: Bits) (set: Bits) : bool = (set &&& outer).Equals set

    let lowest (set: Bits) : int = int (BigInteger.TrailingZeroCount set)

    let count (set: Bits) : int = int (BigInteger.PopCount set)

    let toList (set: Bits) : int list =
        let bytes = set.ToByteArray()
        let mutable members = []
        for index in 8 * bytes.Length - 1 .. -1 .. 0 do
            if (int bytes[index >>> 3] >>> (index &&& 7)) &&& 1 = 1 then
                members <- index :: members
        members

    let ofList (members: int list) : Bits = List.fold (fun set index -> add index set) empty members

    /// The union of the sets that the members map to.
    let collect (mapping: int -> Bits) (set: Bits) : Bits =
        List.fold (fun union index -> union ||| mapping index) empty (toList set)

    let filter (keep: int -> bool) (set: Bits) : Bits = toList set |> List.filter keep |> ofList

    /// The least superset that holds whatever its members map to.
    let close (mapping: int -> Bits) (set: Bits) : Bits =
        let rec grow (found: Bits) (fresh: Bits) =
            if fresh.IsZero then
                found
            else
                let next = collect mapping fresh |> without found
                grow (found ||| next) next
        grow set set

    /// The greatest subset whose every member passes a test that sees the subset.
    let rec greatest (keep: Bits -> int -> bool) (set: Bits) : Bits =
        let kept = filter (keep set) set
        if kept.Equals set then set else greatest keep kept
