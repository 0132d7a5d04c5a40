(* A counter program as an algorithm. docs/ratio-certificates.md says the same in words.
   Read this file to know which algorithm a theorem is about. That some algorithm has the ratio does not rest on it. *)
From Gridbound Require Import Definitions.

(* Sizes, counters, rules and a rule's choices are numbered from 0. *)
Inductive variable : Type := Left (kind : nat) | Count (kind : nat) | Counter (number : nat) | Arrears (rule choice : nat).
Notation memory := (variable -> Z) (only parsing).

(* It sets the counter to the amount, or adds the amount. *)
Record change : Type := Change { counter : nat; sets : bool; amount : Z }.
Record choice : Type := Choice { share : Z; wish : list Z; changes : list change; next_state : Z }.
(* The constant plus these multiples of variables is at least 0. *)
Definition condition : Type := Z * list (Z * variable).
(* A pair (a, b) is the size a * S + b. *)
Record rule : Type := Rule { in_state : Z; least_bin : Z * Z; largest_bin : Z * Z; conditions : list condition; choices : list choice }.

Definition is_met (m : memory) (c : condition) : bool :=
  0 <=? fst c + sum (map (fun term => fst term * m (snd term)) (snd c)).

(* What a bin without a rule gets. *)
Definition no_choice (state : Z) : choice := Choice 0 [] [] state.

(* The first number below n with the greatest score. *)
Fixpoint best (score : nat -> Z) (n : nat) : nat :=
  match n with
  | O => O
  | S n => let earlier := best score n in if score earlier <? score n then n else earlier
  end.

(* The memory after rule [number] has made its choice [chosen]. *)
Definition changed (state : Z) (number : nat) (all : list choice) (chosen : nat) (m : memory) : memory := fun v =>
  match v with
  | Counter c =>
      match find (fun each => Nat.eqb (counter each) c) (changes (nth chosen all (no_choice state))) with
      | Some each => (if sets each then 0 else m v) + amount each
      | None => m v
      end
  | Arrears r j =>
      m v + if Nat.eqb r number then share (nth j all (no_choice state)) - (if Nat.eqb j chosen then sum (map share all) else 0) else 0
  | _ => m v
  end.

Definition without (packed : nat -> Z) (m : memory) : memory := fun v =>
  match v with Left kind => m v - packed kind | _ => m v end.

(* A packing is a count for each size. Sizes ascend. *)
Section Packings.
  Variable sizes : list Z.

  Definition size_of (kind : nat) : Z := nth kind sizes 1.

  (* Of the first k sizes. *)
  Fixpoint volume (k : nat) (counts : nat -> Z) : Z :=
    match k with O => 0 | S k => counts k * size_of k + volume k counts end.

  Fixpoint items_of (k : nat) (counts : nat -> Z) : list Z :=
    match k with O => [] | S k => repeat (size_of k) (Z.to_nat (counts k)) ++ items_of k counts end.

  Definition copies (items : list Z) (kind : nat) : Z :=
    if Nat.ltb kind (length sizes) then Z.of_nat (count_occ Z.eq_dec items (size_of kind)) else 0.

  (* Largest first, each size takes what it can while the smaller ones keep the room for their part of [cut]. *)
  Fixpoint top_up (left cut : nat -> Z) (k : nat) (space : Z) : nat -> Z :=
    match k with
    | O => fun _ => 0
    | S k => let n := Z.min (left k) ((space - volume k cut) / size_of k) in
             let smaller := top_up left cut k (space - n * size_of k) in
             fun kind => if Nat.eqb kind k then n else smaller kind
    end.

  (* The wish is cut to the items left, and topped up. One that does not fit is ignored. *)
  Definition packing (left : nat -> Z) (wished : list Z) (bin : Z) : nat -> Z :=
    let cut := fun kind => Z.max 0 (Z.min (nth kind wished 0) (left kind)) in
    top_up left (if volume (length sizes) cut <=? bin then cut else fun _ => 0) (length sizes) bin.

  Definition something_fits (m : memory) (bin : Z) : bool :=
    existsb (fun kind => (0 <? m (Left kind)) && (size_of kind <=? bin)) (seq 0 (length sizes)).
End Packings.

Section Program.
  Variables (S : Z) (sizes : list Z) (rules : list rule).

  Definition applies (state : Z) (m : memory) (bin : Z) (r : rule) : bool :=
    (in_state r =? state) && (fst (least_bin r) * S + snd (least_bin r) <=? bin) &&
    (bin <=? fst (largest_bin r) * S + snd (largest_bin r)) && forallb (is_met m) (conditions r).

  (* Its number and its choices. *)
  Fixpoint first_rule (state : Z) (m : memory) (bin : Z) (number : nat) (later : list rule) : nat * list choice :=
    match later with
    | [] => (number, [])
    | r :: later => if applies state m bin r then (number, choices r) else first_rule state m bin (1 + number) later
    end.

  (* The packing, the next state and the next memory, when this rule answers. It serves the choice that is furthest behind. *)
  Definition answer_by (state : Z) (m : memory) (bin : Z) (number : nat) (all : list choice) : (nat -> Z) * (Z * memory) :=
    let chosen := best (fun j => m (Arrears number j) + share (nth j all (no_choice state))) (length all) in
    let taken := nth chosen all (no_choice state) in
    let packed := packing sizes (fun kind => m (Left kind)) (wish taken) bin in
    (packed, (next_state taken, without packed (changed state number all chosen m))).

  Definition answer (now : Z * memory) (bin : Z) : (nat -> Z) * (Z * memory) :=
    let found := if something_fits sizes (snd now) bin then first_rule (fst now) (snd now) bin 0 rules else (length rules, []) in
    answer_by (fst now) (snd now) bin (fst found) (snd found).

  Definition first_memory (items : list Z) : memory := fun v =>
    match v with Left kind | Count kind => copies sizes items kind | _ => 0 end.

  Definition after (items before : list Z) : Z * memory :=
    fold_left (fun now bin => snd (answer now bin)) before (0, first_memory items).

  Definition algorithm_of : algorithm := fun items before bin =>
    items_of sizes (length sizes) (fst (answer (after items before) bin)).
End Program.
