(* Linear facts about a run, and what may be concluded from them. All numbers are whole. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions Greedy Sizes Program.

(* The policy's variables, OPT's items left, and the instance's multiple of its proportions. *)
Inductive quantity : Type := Own (v : variable) | Opt (kind : nat) | Scale.
Notation terms := (list (Z * quantity))%type (only parsing).
(* A multiple of the excess, which for the ratio p/q is q * ALG - p * OPT, and other terms. *)
Notation form := (Z * terms)%type (only parsing).
(* The form is at most the bound. *)
Notation fact := (form * Z)%type (only parsing).
(* The result times the divisor is the sum of these multiples. *)
Record derivation : Type := Sum { result : form; divisor : Z; parts : list (Z * form) }.

Definition dot (ts : terms) (z : quantity -> Z) : Z := worth (fun term => fst term * z (snd term)) ts.
Definition times (k : Z) (ts : terms) : terms := map (fun term => (k * fst term, snd term)) ts.
Definition substitute (by_terms : quantity -> terms) (ts : terms) : terms :=
  flat_map (fun term => times (fst term) (by_terms (snd term))) ts.

(* Terms are written in this order. *)
Definition rank (v : quantity) : nat * nat * nat :=
  match v with
  | Own (Left i) => (0, i, 0) | Own (Count i) => (1, i, 0) | Scale => (2, 0, 0)
  | Own (Counter i) => (3, i, 0) | Own (Arrears r j) => (4, r, j) | Opt i => (5, i, 0)
  end%nat.

Definition order (u v : quantity) : comparison :=
  let '(a, i, j) := rank u in let '(b, k, l) := rank v in
  match Nat.compare a b with Eq => match Nat.compare i k with Eq => Nat.compare j l | other => other end | other => other end.

Fixpoint insert (term : Z * quantity) (ts : terms) : terms :=
  match ts with
  | [] => [term]
  | first :: later =>
      match order (snd term) (snd first) with
      | Lt => term :: ts | Eq => (fst term + fst first, snd first) :: later | Gt => first :: insert term later
      end
  end.

Definition normal (ts : terms) : terms := filter (fun term => negb (fst term =? 0)) (fold_right insert [] ts).

Fixpoint same_terms (a b : terms) : bool :=
  match a, b with
  | [], [] => true
  | (k, u) :: a, (l, v) :: b => if k =? l then match order u v with Eq => same_terms a b | _ => false end else false
  | _, _ => false
  end.

Fixpoint bound_of (known : list fact) (f : form) : option Z :=
  match known with
  | [] => None
  | (g, b) :: known =>
      if (if fst f =? fst g then same_terms (snd f) (snd g) else false)
      then Some (match bound_of known f with Some other => Z.min b other | None => b end) else bound_of known f
  end.

Definition knows (known : list fact) (claim : fact) : bool :=
  match bound_of known (fst claim) with Some b => b <=? snd claim | None => false end.

Fixpoint added (known : list fact) (multiples : list (Z * form)) : option fact :=
  match multiples with
  | [] => Some ((0, []), 0)
  | (k, f) :: multiples =>
      match bound_of known f, added known multiples with
      | Some b, Some ((weight, ts), c) => if 0 <=? k then Some ((k * fst f + weight, times k (snd f) ++ ts), k * b + c) else None
      | _, _ => None
      end
  end.

(* A form without the excess is whole, so its bound is rounded down. *)
Definition derive (known : list fact) (s : derivation) : list fact :=
  match added known (parts s) with
  | Some ((weight, ts), b) =>
      if (0 <? divisor s) && (weight =? divisor s * fst (result s)) && same_terms (normal ts) (times (divisor s) (snd (result s)))
      then [(result s, if weight =? 0 then b / divisor s else - (- b / divisor s))] else []
  | None => []
  end.

(* Whether the terms are known to be at most b, by a fact about them in lowest terms. *)
Definition stays_below (known : list fact) (ts : terms) (b : Z) : bool :=
  let sorted := normal ts in
  let g := fold_right (fun term => Z.gcd (fst term)) 0 sorted in
  let reduced := map (fun term => (fst term / g, snd term)) sorted in
  match bound_of known (0, reduced) with
  | Some c => (0 <=? g) && same_terms sorted (times g reduced) && (g * c <=? b)
  | None => false
  end.

Definition raised (rise : form -> Z) (known : list fact) : list fact := map (fun each => (fst each, snd each + rise (fst each))) known.
Definition largest (numbers : list Z) : Z := fold_right Z.max (hd 0 numbers) numbers.

Lemma largest_spec x numbers : In x numbers -> x <= largest numbers.
Proof. unfold largest. generalize (hd 0 numbers). induction numbers; cbn; intros ? []; [lia|]. specialize (IHnumbers z H). lia. Qed.

Lemma dot_nil z : dot [] z = 0.
Proof. reflexivity. Qed.

Lemma dot_cons term ts z : dot (term :: ts) z = fst term * z (snd term) + dot ts z.
Proof. reflexivity. Qed.

Lemma dot_app a b z : dot (a ++ b) z = dot a z + dot b z.
Proof. apply worth_app. Qed.

Lemma dot_times k ts z : dot (times k ts) z = k * dot ts z.
Proof. induction ts as [|term ts IH]; [cbn; lia|]. unfold times in *. cbn [map]. rewrite !dot_cons, IH. cbn [fst snd]. ring. Qed.

Lemma dot_shift ts z z' delta : (forall term, In term ts -> z' (snd term) = z (snd term) + delta (snd term)) ->
  dot ts z' = dot ts z + dot ts delta.
Proof. induction ts as [|term ts IH]; intros H; [reflexivity|]. rewrite !dot_cons, IH, H by auto with datatypes. ring. Qed.

Lemma dot_zero ts z : (forall term, In term ts -> z (snd term) = 0) -> dot ts z = 0.
Proof. intros H. apply worth_zero. intros term Hin. rewrite (H term Hin). lia. Qed.

Lemma dot_substitute by_terms ts z : (forall v, dot (by_terms v) z = z v) -> dot (substitute by_terms ts) z = dot ts z.
Proof. intros H. induction ts as [|term ts IH]; [reflexivity|]. unfold substitute in *. cbn [flat_map]. now rewrite dot_app, dot_times, H, IH. Qed.

Lemma order_eq u v : order u v = Eq -> u = v.
Proof.
  intros H. assert (E : rank u = rank v).
  { unfold order in H. destruct (rank u) as [[a i] j], (rank v) as [[b k] l].
    destruct (Nat.compare_spec a b), (Nat.compare_spec i k), (Nat.compare_spec j l); congruence. }
  destruct u as [[]| |], v as [[]| |]; cbn in E; congruence.
Qed.

Lemma dot_normal ts z : dot (normal ts) z = dot ts z.
Proof.
  unfold normal. transitivity (dot (fold_right insert [] ts) z).
  - induction (fold_right insert [] ts) as [|term rest IH]; [reflexivity|]. cbn [filter].
    destruct (Z.eqb_spec (fst term) 0) as [E|]; cbn [negb]; rewrite !dot_cons, IH, ?E; lia.
  - induction ts as [|term ts IH]; [reflexivity|]. cbn [fold_right]. rewrite dot_cons, <- IH. clear IH.
    induction (fold_right insert [] ts) as [|first later IH]; [reflexivity|]. cbn [insert].
    destruct (order _ _) eqn:E; rewrite !dot_cons, ?IH; try lia. apply order_eq in E as ->. cbn [fst snd]. ring.
Qed.

Lemma same_terms_eq a : forall b, same_terms a b = true -> a = b.
Proof.
  induction a as [|[k u] a IH]; intros [|[l v] b]; cbn; try easy.
  destruct (Z.eqb_spec k l) as [->|], (order u v) eqn:E; try easy. apply order_eq in E as ->. now intros ->%IH.
Qed.

(* Costs are counted in units of U. *)
Definition holds (U : Z) (z : quantity -> Z) (excess : Z) (claim : fact) : Prop :=
  fst (fst claim) * excess + U * dot (snd (fst claim)) z <= U * snd claim.

Section Facts.
  Context {U : Z} (HU : 0 < U) {z : quantity -> Z} {excess : Z}.
  Local Notation is_so := (holds U z excess).

  Lemma holds_whole ts b : is_so ((0, ts), b) <-> dot ts z <= b.
  Proof. unfold holds. cbn [fst snd]. nia. Qed.

  Context {known : list fact} (Hknown : Forall is_so known).

  Lemma bound_of_spec f : forall b, bound_of known f = Some b -> is_so (f, b).
  Proof.
    pose proof Hknown as H. revert H. generalize known. induction 1 as [|[g c] rest Hfirst _ IH]; intros b; cbn [bound_of]; [discriminate|].
    destruct (Z.eqb_spec (fst f) (fst g)); [|apply IH]. destruct (same_terms _ _) eqn:E; [|apply IH].
    apply same_terms_eq in E. replace g with f in * by (destruct f, g; cbn in *; congruence). intros [= <-].
    destruct (bound_of rest f) as [other|]; [|assumption]. specialize (IH _ eq_refl). now destruct (Z.min_dec c other) as [->| ->].
  Qed.

  Lemma knows_spec claim : knows known claim = true -> is_so claim.
  Proof.
    unfold knows. destruct (bound_of _ _) as [b|] eqn:E; [|discriminate]. apply bound_of_spec in E. intros. conjuncts.
    unfold holds in *. cbn [fst snd] in E. nia.
  Qed.

  Lemma added_spec multiples : forall claim, added known multiples = Some claim -> is_so claim.
  Proof.
    induction multiples as [|[k f] multiples IH]; intros claim; cbn [added]; [intros [= <-]; now apply holds_whole|].
    destruct (bound_of known f) as [b|] eqn:E, (added known multiples) as [[[weight ts] c]|], (Z.leb_spec 0 k); try discriminate.
    intros [= <-]. apply bound_of_spec in E. specialize (IH _ eq_refl). unfold holds in *. cbn [fst snd] in *.
    rewrite dot_app, dot_times. apply (Z.mul_le_mono_nonneg_l _ _ k) in E; lia.
  Qed.

  Lemma derive_spec s : Forall is_so (derive known s).
  Proof.
    unfold derive. destruct (added _ _) as [[[weight ts] b]|] eqn:E; [|constructor]. apply added_spec in E.
    destruct (_ && _) eqn:Hsame; repeat constructor. apply andb_prop in Hsame as [Hrest Hsame%same_terms_eq]. conjuncts.
    unfold holds in *. cbn [fst snd] in *. rewrite <- dot_normal, Hsame, dot_times in E.
    destruct (Z.eqb_spec weight 0).
    - replace (fst (result s)) with 0 by nia. apply Z.mul_le_mono_nonneg_l; [lia|]. apply Z.div_le_lower_bound; nia.
    - pose proof (Z.mul_div_le (- b) (divisor s) ltac:(lia)) as B. apply (Z.mul_le_mono_nonneg_l _ _ U) in B; [|lia].
      subst weight. apply (Z.mul_le_mono_pos_l _ _ (divisor s)); lia.
  Qed.

  Lemma derived_spec sums : Forall is_so (flat_map (derive known) sums).
  Proof. apply Forall_flat_map, Forall_forall. intros s _. apply derive_spec. Qed.

  Lemma stays_below_spec ts b : stays_below known ts b = true -> dot ts z <= b.
  Proof.
    unfold stays_below. destruct (bound_of _ _) as [c|] eqn:E; [|discriminate]. apply bound_of_spec, holds_whole in E.
    intros H. apply andb_prop in H as [H ?]. apply andb_prop in H as [? Hsame%same_terms_eq]. conjuncts.
    rewrite <- dot_normal, Hsame, dot_times. nia.
  Qed.

  Lemma raised_spec rise z' excess' delta :
    (forall claim term, In claim known -> In term (snd (fst claim)) -> z' (snd term) = z (snd term) + delta (snd term)) ->
    (forall f, fst f * (excess' - excess) + U * dot (snd f) delta <= U * rise f) ->
    Forall (holds U z' excess') (raised rise known).
  Proof.
    intros Hdelta Hrise. apply Forall_map, Forall_forall. intros claim Hin. pose proof (proj1 (Forall_forall _ _) Hknown claim Hin).
    specialize (Hrise (fst claim)). unfold holds in *. cbn [fst snd].
    rewrite (dot_shift _ z z' delta) by eauto. lia.
  Qed.
End Facts.
