(* Online Grid Scheduling, after Section 2 of Boyar and Ellen, "Tight Bounds for Restricted Grid Scheduling".
   This file is all that a reader must trust, besides Coq. Items and bins are their sizes. *)
From Coq Require Export List Permutation QArith ZArith.
Export ListNotations.
Open Scope Z_scope.

Definition sum (sizes : list Z) : Z := fold_right Z.add 0 sizes.

(* Of the [items], those [packed] fit the bin, and none of the [rest] fits the space that remains.
   So a bin stays empty only if no item fits it. *)
Definition thrifty (items : list Z) (bin : Z) (packed rest : list Z) : Prop :=
  Permutation items (packed ++ rest) /\ sum packed <= bin /\ Forall (fun item => bin < sum packed + item) rest.

(* [packs items bins packing rest]: the packing says what goes in each bin, obeys the rule, and leaves the rest. *)
Inductive packs : list Z -> list Z -> list (list Z) -> list Z -> Prop :=
| no_bins items : packs items [] [] items
| next_bin items bin bins packed packing later rest :
    thrifty items bin packed later -> packs later bins packing rest ->
    packs items (bin :: bins) (packed :: packing) rest.

(* The total size of the bins that are used. *)
Fixpoint cost (bins : list Z) (packing : list (list Z)) : Z :=
  match bins, packing with
  | bin :: bins, packed :: packing => match packed with [] => 0 | _ => bin end + cost bins packing
  | _, _ => 0
  end.

(* An online algorithm is any function of the items, the bins before and the bin at hand. It says what goes in. *)
Definition algorithm : Type := list Z -> list Z -> Z -> list Z.

Fixpoint run (A : algorithm) (items before bins : list Z) : list (list Z) :=
  match bins with
  | [] => []
  | bin :: bins => A items before bin :: run A items (before ++ [bin]) bins
  end.

(* A problem: the sizes that items may have, the smallest bin, and the largest bin M. *)
Record problem : Type := { item_sizes : list Z; min_bin : Z; max_bin : Z }.

Definition allowed (P : problem) (items bins : list Z) : Prop :=
  Forall (fun item => In item (item_sizes P) /\ 0 < item <= max_bin P) items /\
  Forall (fun bin => 0 < bin /\ min_bin P <= bin <= max_bin P) bins.

Definition valid (P : problem) (A : algorithm) : Prop :=
  forall items bins, allowed P items bins -> exists rest, packs items bins (run A items [] bins) rest.

(* Whatever the algorithm and the additive constant d, there are items and bins on which both it and some offline
   packing pack every item, and it pays more than c times that packing's cost plus d. *)
Definition no_algorithm_is_competitive (P : problem) (c : Q) : Prop :=
  forall (A : algorithm) (d : Z), valid P A ->
  exists items bins offline,
    allowed P items bins /\
    packs items bins (run A items [] bins) [] /\
    packs items bins offline [] /\
    (c * inject_Z (cost bins offline) + inject_Z d < inject_Z (cost bins (run A items [] bins)))%Q.

(* Sets of instances: all, or the whole multiples of a [unit] of pairs (count, size). *)
Definition any_proportion (items : list Z) : Prop := True.
Definition in_proportions (unit : list (Z * Z)) (items : list Z) : Prop :=
  exists t, 1 <= t /\ Permutation items (flat_map (fun entry => repeat (snd entry) (Z.to_nat (t * fst entry))) unit).

(* The algorithm is valid. On these instances it pays at most c times the cost of every offline packing, plus d. *)
Definition competitive_with (P : problem) (instances : list Z -> Prop) (A : algorithm) (c d : Q) : Prop :=
  valid P A /\
  forall items bins offline, instances items -> allowed P items bins -> packs items bins offline [] ->
    (inject_Z (cost bins (run A items [] bins)) <= c * inject_Z (cost bins offline) + d)%Q.

Definition competitive (P : problem) (instances : list Z -> Prop) (A : algorithm) (c : Q) : Prop :=
  exists d, competitive_with P instances A c d.
