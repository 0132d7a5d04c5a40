(* The checker of a counter program's certificate. docs/ratio-certificates.md explains the proof; here the writer has cleared
   its denominators. Nothing in this file needs to be trusted. *)
From Coq Require Import FMapPositive.
From Gridbound Require Import Definitions Greedy Checker Program Facts.

Inductive edge : Type := Never | To (target : positive) (sums : list derivation).
(* The case without a rule has the number after the last rule's. *)
Record case : Type := Case { by_rule : nat; by_choice : nat; full : edge; shorts : list (nat * edge) }.
Inductive step : Type := Stop | Pass (e : edge) | Ask (question : form) (b : Z) (yes no : edge) | Bin (ranges : list (size * list case)).
Record node : Type := Node { state_of : Z; remainders : list Z; facts : list fact; step_of : step }.

Record invariant : Type := {
  tick : size;     (* from one bin to the next larger *)
  free : bool;     (* the adversary picks the proportions *)
  additive : Q;
  modulus : Z;
  always : list fact;
  upkeeps : list derivation;
  starts : list positive;
  nodes : list node }.

(* Entries count from 1. *)
Definition table_of {T} (entries : list T) : PositiveMap.t T :=
  snd (fold_left (fun so_far entry => (Pos.succ (fst so_far), PositiveMap.add (fst so_far) entry (snd so_far)))
                 entries (1%positive, PositiveMap.empty T)).
Definition numbered {T} (default : T) (entries : list T) : positive -> T :=
  let table := table_of entries in fun i => match PositiveMap.find i table with Some entry => entry | None => default end.

Definition x_ (kind : nat) := Own (Left kind).
Definition n_ (kind : nat) := Own (Count kind).
Definition a_ (number choice : nat) := Own (Arrears number choice).

Definition plus (k : Z) (a b : size) : size := (k * fst a + fst b, k * snd a + snd b).
Definition bounds (k : Z) (v : quantity) (b : Z) : fact := ((0, [(k, v)]), b).
Definition has (known : list fact) (v : quantity) (n : Z) : bool := knows known (bounds (-1) v (- n)).
Definition at_most_left (known : list fact) (v : quantity) (n : Z) : bool := knows known (bounds 1 v n).
Definition taken_by_policy (load : nat -> Z) (v : quantity) : Z := match v with Own (Left i) => - load i | _ => 0 end.
Definition taken_by_opt (load : nat -> Z) (v : quantity) : Z := match v with Opt i => - load i | _ => 0 end.
Definition is_stop (n : node) : bool := match step_of n with Stop => true | _ => false end.
Definition is_bin (n : node) : bool := match step_of n with Bin _ => true | _ => false end.

(* One of OPT's moves in a range of bins: its load, what each unit of cost adds to the excess, and the bins that allow it. *)
Record move : Type := Move { load_of : nat -> Z; per_cost : Z; from_bin : size; to_bin : size }.

Section Setting.
  Variable X : setting.

  Definition kinds : list nat := seq 0 (length (sizes X)).
  Definition size_at (kind : nat) : size := nth kind (sizes X) (0, 1).
  Fixpoint bulk (k : nat) (counts : nat -> Z) : size :=
    match k with O => (0, 0) | S k => plus (counts k) (size_at k) (bulk k counts) end.
  Definition whole_bulk : (nat -> Z) -> size := bulk (length (sizes X)).
  Definition larger (a b : size) : size := if at_most X a b then b else a.
  Definition smaller (a b : size) : size := if at_most X a b then a else b.

  Definition cap (kind : nat) : Z := at_size (first_size X) (highest X) / at_size (first_size X) (size_at kind).

  Fixpoint loads_within (k : nat) (room : size) : list (nat -> Z) :=
    match k with
    | O => [fun _ => 0]
    | S k => flat_map (fun n => let rest := plus (- n) (size_at k) room in
                                if below X rest (0, 0) then []
                                else map (fun load kind => if Nat.eqb kind k then n else load kind) (loads_within k rest))
                      (map Z.of_nat (seq 0 (1 + Z.to_nat (cap k))))
    end.

  Definition sizes_ok : bool :=
    forallb (fun j => below X (highest X) (plus (cap j + 1) (size_at j) (0, 0)) &&
                      forallb (fun i => below X (size_at i) (size_at j)) (seq 0 j)) kinds.
End Setting.

Section Checker.
  Variables (X : setting) (rules : list rule) (V : invariant) (loads : list (nat -> Z)) (table : PositiveMap.t node).
  Local Notation kinds := (kinds X).
  Local Notation size_at := (size_at X).

  Definition amount_of (kind : nat) : Z := nth kind (map fst (stock X)) 0.
  Definition count_terms (kind : nat) : terms := if free V then [(1, n_ kind)] else [(amount_of kind, Scale)].

  Definition with_general (known : list fact) : list fact :=
    known ++ always V ++ ((0, []), 0) :: flat_map (fun i => [bounds (-1) (x_ i) 0; bounds (-1) (Opt i) 0]) kinds.

  Definition congruent (a b : Z) : bool := (a - b) mod modulus V =? 0.

  Definition enters (n : node) (state : Z) (rest : nat -> Z) : bool :=
    is_stop n || (state_of n =? state) && forallb (fun i => congruent (rest i) (nth i (remainders n) 0)) kinds.

  (* [allows] says which targets keep the run from going round without a bin. *)
  Definition edge_ok (allows : positive -> node -> bool) (own : list fact) (state : Z) (rest : nat -> Z) (e : edge) : bool :=
    let known := with_general own in
    match e with
    | Never => existsb (fun i => match bound_of known (0, [(1, x_ i)]) with
                                 | Some n => has known (x_ i) n && negb (congruent n (rest i))
                                 | None => false end) kinds
    | To target sums =>
        match PositiveMap.find target table with
        | Some n => allows target n && enters n state rest && forallb (knows (flat_map (derive known) sums ++ known)) (facts n)
        | None => false
        end
    end.

  Definition possible (known : list fact) (whose : nat -> quantity) (hi : size) : list (nat -> Z) :=
    let gone := filter (fun i => at_most_left known (whose i) 0) kinds in
    filter (fun load => negb (below X hi (whole_bulk X load)) && forallb (fun i => load i <=? 0) gone) loads.

  Definition moves (known : list fact) (pays : bool) (lo hi : size) : list move :=
    let paid := if pays then Zpos (denominator X) else 0 in
    let skipped := fold_right (fun i top => if has known (Opt i) 1 then smaller X top (plus (-1) (tick V) (size_at i)) else top) hi kinds in
    (if below X skipped lo then [] else [Move (fun _ => 0) paid lo skipped]) ++
    map (fun load => Move load (paid - numerator X) (larger X lo (whole_bulk X load)) hi)
        (filter (fun load => negb (at_most X (whole_bulk X load) (0, 0))) (possible known Opt hi)).

  Definition near (bin : size) : bool := Z.abs (snd bin) <=? wobble X.

  Definition rise_by_opt (all : list move) (f : form) : Z :=
    largest (map (fun m => dot (snd f) (taken_by_opt (load_of m)) +
                           Z.max (fst f * per_cost m * fst (from_bin m)) (fst f * per_cost m * fst (to_bin m))) all).

  Section Case.
    (* What is known before the bin, and the node's facts after OPT's move. *)
    Variables (n : node) (known moved : list fact) (lo hi : size).

    Definition expected (wished : list Z) : list Z :=
      let real := at_size (first_size X) in
      let left := fun i => match bound_of known (0, [(1, x_ i)]) with Some most => Z.max 0 most | None => cap X i end in
      map (packing (map real (sizes X)) left wished (real lo)) kinds.

    Definition packing_ok (wished : list Z) (packed : nat -> Z) : bool :=
      at_most X (whole_bulk X (fun i => Z.max 0 (nth i wished 0))) lo && at_most X (whole_bulk X packed) lo &&
      forallb (fun j => at_most_left known (x_ j) (packed j) || (nth j wished 0 <=? packed j) &&
                 below X (plus 1 hi (bulk X j packed))
                         (plus 1 (bulk X j (fun i => Z.min (nth i wished 0) (packed i))) (plus 1 (size_at j) (whole_bulk X packed)))) kinds.

    Variables (number : nat) (all : list choice).

    Definition change_by (chosen : nat) (v : quantity) : Z :=
      match v with Own v => changed (state_of n) number all chosen (fun _ => 0) v | _ => 0 end.

    Definition is_set (taken : choice) (term : Z * quantity) : bool :=
      match snd term with
      | Own (Counter c) => match find (fun each => Nat.eqb (counter each) c) (changes taken) with Some each => sets each | None => false end
      | _ => false
      end.

    Definition upkeep_ok (chosen : nat) : bool :=
      let share_of := fun j => share (nth j all (no_choice (state_of n))) in
      let behind := map (fun j => ((0, normal [(1, a_ number j); (-1, a_ number chosen)]), share_of chosen - share_of j)) (seq 0 (length all)) in
      let derived := if Nat.leb (length all) 1 then [] else flat_map (derive (behind ++ always V)) (upkeeps V) in
      forallb (knows (raised (fun f => dot (snd f) (change_by chosen)) (always V ++ derived))) (always V).

    Definition case_ok (chosen : nat) (c : case) : bool :=
      let taken := nth chosen all (no_choice (state_of n)) in
      let listed := expected (wish taken) in
      let packed := fun i => Z.max 0 (nth i listed 0) in
      let counted := raised (fun f => dot (snd f) (change_by chosen))
                            (filter (fun each => negb (existsb (is_set taken) (snd (fst each)))) moved) in
      packing_ok (wish taken) packed && upkeep_ok chosen &&
      edge_ok (fun _ _ => true) (raised (fun f => dot (snd f) (taken_by_policy packed)) counted) (next_state taken)
              (fun i => nth i (remainders n) 0 - packed i) (full c) &&
      forallb (fun i =>
        if has known (x_ i) (packed i) then true else
        match find (fun short => Nat.eqb (fst short) i) (shorts c) with
        | Some short =>
            let any := possible known x_ hi in
            (modulus V =? 1) &&
            edge_ok (fun _ _ => true)
                    (bounds 1 (x_ i) 0 :: raised (fun f => largest (map (fun load => dot (snd f) (taken_by_policy load)) any)) counted)
                    (next_state taken) (fun _ => 0) (snd short)
        | None => false
        end) kinds.

    Definition choices_ok (cases : list case) : bool :=
      forallb (fun chosen => match find (fun c => Nat.eqb (by_rule c) number && Nat.eqb (by_choice c) chosen) cases with
                             | Some c => case_ok chosen c | None => false end) (seq 0 (Nat.max 1 (length all))).
  End Case.

  Definition terms_of (c : condition) : terms :=
    substitute (fun v => match v with Own (Count i) => count_terms i | _ => [(1, v)] end) (map (fun term => (fst term, Own (snd term))) (snd c)).

  Definition cannot_apply (state : Z) (known : list fact) (lo hi : size) (r : rule) : bool :=
    if negb (in_state r =? state) || below X hi (least_bin r) || below X (largest_bin r) lo then true
    else existsb (fun c => stays_below known (terms_of c) (- fst c - 1)) (conditions r).

  Definition must_apply (state : Z) (known : list fact) (lo hi : size) (r : rule) : bool :=
    (in_state r =? state) && at_most X (least_bin r) lo && at_most X hi (largest_bin r) &&
    forallb (fun c => stays_below known (times (-1) (terms_of c)) (fst c)) (conditions r).

  Fixpoint rules_ok (state : Z) (known : list fact) (lo hi : size) (ok : nat -> list choice -> bool) (number : nat) (later : list rule) : bool :=
    match later with
    | [] => ok number []
    | r :: later =>
        if cannot_apply state known lo hi r then rules_ok state known lo hi ok (1 + number) later
        else ok number (choices r) && if must_apply state known lo hi r then true else rules_ok state known lo hi ok (1 + number) later
    end.

  Definition range_ok (n : node) (lo hi : size) (cases : list case) : bool :=
    let known := with_general (facts n) in
    let pays := existsb (fun i => has known (x_ i) 1 && at_most X (size_at i) lo) kinds in
    let all := moves known pays lo hi in
    let moved := raised (rise_by_opt all) (facts n) in
    let ok := fun number listed => choices_ok n known moved lo hi number listed cases in
    forallb (fun m => near (from_bin m) && near (to_bin m)) all &&
    if pays then rules_ok (state_of n) known lo hi ok 0 rules
    else forallb (fun i => at_most_left known (x_ i) 0 || below X hi (size_at i)) kinds && ok (length rules) [].

  Fixpoint ranges_ok (n : node) (lo : size) (ranges : list (size * list case)) : bool :=
    match ranges with
    | [] => below X (highest X) lo
    | (hi, cases) :: ranges => range_ok n lo hi cases && ranges_ok n (plus 1 (tick V) hi) ranges
    end.

  Definition node_ok (id : positive) (n : node) : bool :=
    let known := with_general (facts n) in
    let onwards := fun own => edge_ok (fun target next => Pos.ltb target id || is_bin next) own (state_of n) (fun i => nth i (remainders n) 0) in
    match step_of n with
    | Stop => forallb (fun i => at_most_left known (x_ i) 0 && at_most_left known (Opt i) 0) kinds &&
              existsb (fun '((weight, ts), b) => (0 <? weight) && same_terms ts [] &&
                         (b * Zpos (Qden (additive V)) <=? weight * Zpos (denominator X) * Qnum (additive V))) (facts n)
    | Pass e => onwards (facts n) e
    | Ask question b yes no =>
        onwards (((0, snd question), b) :: facts n) yes && onwards (((0, times (-1) (snd question)), - b - 1) :: facts n) no
    | Bin ranges => existsb (fun i => has known (x_ i) 1 || has known (Opt i) 1) kinds &&
                    ranges_ok n (larger X (lowest X) (size_at 0)) ranges
    end.

  Definition first_terms (v : quantity) : terms :=
    match v with Own (Left i) | Own (Count i) | Opt i => count_terms i | Scale => [(1, Scale)] | _ => [] end.

  Definition holds_first (claim : fact) : bool :=
    let ts := normal (substitute first_terms (snd (fst claim))) in
    forallb (fun term => fst term <=? 0) ts && (dot ts (fun v => match v with Scale => 1 | _ => 0 end) <=? snd claim).

  Definition start_ok (remainder : nat) : bool :=
    match PositiveMap.find (nth remainder (starts V) 1%positive) table with
    | Some n => enters n 0 (fun i => Z.of_nat remainder * amount_of i) && forallb holds_first (facts n)
    | None => false
    end.

  Definition of_arrears (claim : fact) : bool :=
    (fst (fst claim) =? 0) && (0 <=? snd claim) &&
    forallb (fun term => match snd term with Own (Arrears _ _) => true | _ => false end) (snd (fst claim)).

  Definition invariant_ok : bool :=
    sizes_ok X && (0 <? modulus V) && (negb (free V) || (modulus V =? 1)) && forallb of_arrears (always V) &&
    forallb start_ok (seq 0 (Z.to_nat (modulus V))) && forallb (fun entry => node_ok (fst entry) (snd entry)) (PositiveMap.elements table).
End Checker.

Definition accepts_program (X : setting) (rules : list rule) (V : invariant) : bool :=
  setting_ok X && invariant_ok X rules V (loads_within X (length (sizes X)) (highest X)) (table_of (nodes V)).
