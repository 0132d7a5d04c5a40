(* The checker of a batch tree's certificate. All numbers are whole: the writer has cleared the denominators.
   docs/batch-trees.md explains the proof. Nothing here needs to be trusted. *)
From Gridbound Require Import Definitions Greedy.

(* The size a * S + b. A bin costs a. *)
Definition size : Type := Z * Z.
Definition at_size (S : Z) (x : size) : Z := fst x * S + snd x.

Record setting : Type := {
  stock : list (Z * size);  (* the items per unit of scale *)
  lowest : size;
  highest : size;
  first_size : Z;           (* every comparison holds from this S on *)
  wobble : Z;               (* no bin's b is above this multiple of its a *)
  numerator : Z;            (* of the claimed ratio *)
  denominator : positive }.

(* What is known of the algorithm in a batch: it uses every bin, or it ends with no item that fits. *)
Inductive mark : Type := Open | Used | Gone.

(* Bins of size M close a path. Its plan is OPT's packing: so many bins get this load, or are skipped if it is empty. *)
Inductive tree : Type :=
| Close (opt : Z) (plan : list (Z * list size))
| Give (known : mark) (amount : Z) (bin : size) (next : tree)
| Fork (one other : tree).

(* A dual solution, in the shape of the tree. No packing of a batch leaves less than its margin. *)
Inductive dual : Type :=
| AtClose (rate : Z) (prices : list Z) (margin : Z)
| AtGive (prices : list Z) (margin : Z) (next : dual)
| AtFork (one other : dual).

(* A route leads to a batch: one step for each node before it, with true for the first branch of a fork. *)
Inductive proof : Type := Leaf (d : dual) | Split (route : list bool) (used gone : proof).

Definition same (x y : size) : bool := (fst x =? fst y) && (snd x =? snd y).
Definition is_it (x y : size) : Z := if same x y then 1 else 0.

Fixpoint marked (route : list bool) (m : mark) (t : tree) : tree :=
  match t, route with
  | Give _ amount bin next, [] => Give m amount bin next
  | Give known amount bin next, _ :: route => Give known amount bin (marked route m next)
  | Fork one other, true :: route => Fork (marked route m one) other
  | Fork one other, false :: route => Fork one (marked route m other)
  | _, _ => t
  end.

Section Checker.
  Variable X : setting.

  Definition sizes : list size := map snd (stock X).
  Definition total (price : size -> Z) : Z := worth (fun item => fst item * price (snd item)) (stock X).
  Definition closing : Z := total (fun _ => 1).

  Definition at_most (x y : size) : bool := (fst x <=? fst y) && (at_size (first_size X) x <=? at_size (first_size X) y).
  Definition below (x y : size) : bool := (fst x <=? fst y) && (at_size (first_size X) x <? at_size (first_size X) y).

  Definition bin_ok (bin : size) : bool :=
    below (0, 0) bin && at_most (lowest X) bin && at_most bin (highest X) && (Z.abs (snd bin) <=? wobble X * fst bin).

  Fixpoint bins_ok (t : tree) : bool :=
    match t with
    | Close _ _ => true
    | Give _ amount bin next => (0 <=? amount) && bin_ok bin && bins_ok next
    | Fork one other => bins_ok one && bins_ok other
    end.

  (* The plan packs all that is [left] in the batches of [way], by the rules, for at most [opt]. *)
  Fixpoint plan_ok (plan : list (Z * list size)) (way : list (Z * size)) (left : size -> Z) (opt : Z) : bool :=
    match plan, way with
    | [], [] => (0 <=? opt) && forallb (fun s => left s <=? 0) sizes
    | (k, load) :: plan, (amount, bin) :: way =>
        let way := if k =? amount then way else (amount - k, bin) :: way in
        (0 <=? k) && (k <=? amount) && bin_ok bin &&
        match load with
        | [] => forallb (fun s => below bin s || (left s <=? 0)) sizes && plan_ok plan way left opt
        | _ => forallb (below (0, 0)) load && at_most (worth fst load, worth snd load) bin &&
               plan_ok plan way (fun s => left s - k * worth (is_it s) load) (opt - k * fst bin)
        end
    | _, _ => false
    end.

  (* No packing of these sizes that fits the space and is not empty is worth more than [top]. *)
  Fixpoint capped (fuel : nat) (price : size -> Z) (choices : list size) (space : size) (top : Z) : bool :=
    match fuel, choices with
    | O, _ => false
    | _, [] => true
    | S fuel, s :: others =>
        capped fuel price others space top &&
        (if below space s then true
         else (price s <=? top) && capped fuel price choices (fst space - fst s, snd space - snd s) (top - price s))
    end.

  Definition fuel : nat := Z.to_nat 21000.

  Definition price_of (prices : list Z) (s : size) : Z :=
    match find (fun entry => same s (fst entry)) (combine sizes prices) with Some entry => snd entry | None => 0 end.

  (* For a subtree: the sum of its paths' rates, the prices of the items that enter it, and what it adds to the bound. *)
  Record summary : Type := { rate_of : Z; prices_of : size -> Z; gain_of : Z }.

  Fixpoint summarise (t : tree) (d : dual) (way : list (Z * size)) : option summary :=
    let q := Zpos (denominator X) in
    match t, d with
    | Close opt plan, AtClose rate prices margin =>
        if (0 <=? rate) && (1 <=? opt) && (margin <=? 0) &&
           plan_ok plan (way ++ [(closing, highest X)]) (fun s => total (is_it s)) opt &&
           capped fuel (price_of prices) sizes (highest X) (rate * fst (highest X) - margin)
        then Some (Build_summary rate (price_of prices) (q * closing * margin - numerator X * rate * opt)) else None
    | Give known amount bin next, AtGive prices margin d =>
        match summarise next d (way ++ [(amount, bin)]) with
        | Some later =>
            let price := fun s => price_of prices s + prices_of later s in
            if forallb (fun s => (price_of prices s =? 0) || match known with Gone => at_most s bin | _ => false end) sizes &&
               match known with Used => true | _ => margin <=? 0 end &&
               capped fuel price sizes bin (rate_of later * fst bin - margin)
            then Some (Build_summary (rate_of later) price (q * amount * margin + gain_of later)) else None
        | None => None
        end
    | Fork one other, AtFork d e =>
        match summarise one d way, summarise other e way with
        | Some a, Some b => Some (Build_summary (rate_of a + rate_of b) (fun s => prices_of a s + prices_of b s) (gain_of a + gain_of b))
        | _, _ => None
        end
    | _, _ => None
    end.

  Fixpoint proves (p : proof) (t : tree) : bool :=
    bins_ok t &&
    match p with
    | Leaf d =>
        match summarise t d [] with
        | Some all =>
            let excess := gain_of all + Zpos (denominator X) * total (prices_of all) in
            (0 <=? excess) && (0 <=? rate_of all) && (0 <? excess + rate_of all)
        | None => false
        end
    | Split route used gone => proves used (marked route Used t) && proves gone (marked route Gone t)
    end.

  Fixpoint unmarked (t : tree) : bool :=
    match t with
    | Close _ _ => true
    | Give Open _ _ next => unmarked next
    | Give _ _ _ _ => false
    | Fork one other => unmarked one && unmarked other
    end.

  Definition setting_ok : bool :=
    forallb (fun item => (0 <=? fst item) && below (0, 0) (snd item) && at_most (snd item) (highest X)) (stock X) &&
    bin_ok (highest X) && (0 <=? wobble X) && (0 <? numerator X).

  Definition accepts (t : tree) (p : proof) : bool := setting_ok && unmarked t && proves p t.

  Definition ratio : Q := numerator X # denominator X.

  Definition problem_at (S : Z) : problem :=
    {| item_sizes := map (at_size S) sizes; min_bin := at_size S (lowest X); max_bin := at_size S (highest X) |}.
End Checker.
