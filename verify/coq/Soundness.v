(* If the checker accepts a tree, no algorithm is c-competitive for any c below the tree's ratio. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions Greedy Checker Sizes Duality.

(* The costs that the checker counts are within the wobble of the real ones. *)
Lemma sound_within_wobble X t p S (c : Q) : accepts X t p = true -> first_size X <= S -> wobble X < S ->
  Z.max 0 (Qnum c) * Zpos (denominator X) * (S + wobble X) < numerator X * Zpos (Qden c) * (S - wobble X) ->
  no_algorithm_is_competitive (problem_at X S) c.
Proof.
  intros H Hfirst Hwobble Hgap A d Hvalid. apply andb_prop in H as [H Hproves]. apply andb_prop in H as [Hsetting Hunmarked].
  assert (Hsuits : suits X S) by (repeat split; assumption).
  set (q := Zpos (denominator X)) in *. set (n := Z.abs (d * Zpos (Qden c) * q) + 1).
  destruct (proves_spec Hsuits A Hvalid n ltac:(lia) p t Hproves (unmarked_obeys A n t Hunmarked []))
    as (bins & offline & k & Hallowed & Honline & Hoffline & Hk & Hopt & Halg).
  eexists _, bins, offline. do 3 (split; [eassumption|]). unfold Online.paid in Halg. fold q in Halg.
  set (alg := cost bins (run _ _ _ _)) in *. set (opt := cost bins offline) in *. clearbody alg opt.
  unfold Qlt, Qplus, Qmult, inject_Z. cbn [Qnum Qden]. rewrite !Pos.mul_1_r, !Z.mul_1_r.
  set (den := Zpos (Qden c)) in *. set (num := Z.max 0 (Qnum c)) in *.
  assert (0 < q /\ 0 < den /\ 0 <= num /\ Qnum c <= num /\ d * den * q < k /\ 0 < k) as (Hq & Hden & Hnum & Hle & Hd & Hk0)
    by (subst q den num n; lia).
  clear - Hgap Hopt Halg Hq Hden Hnum Hle Hd Hk0. clearbody q den num.
  assert (B1 : Qnum c * opt <= num * ((S + wobble X) * k)) by (transitivity (num * opt); nia).
  apply (Z.mul_le_mono_nonneg_l _ _ q) in B1; [|lia]. apply (Z.mul_le_mono_nonneg_l _ _ den) in Halg; [|lia].
  apply Zlt_le_succ, (Z.mul_le_mono_nonneg_l _ _ k) in Hgap; [|lia]. apply (Z.mul_lt_mono_pos_l q); lia.
Qed.

Lemma gap_below X t p (c : Q) : accepts X t p = true -> (c < ratio X)%Q ->
  0 <= wobble X /\ 0 <= Z.max 0 (Qnum c) * Zpos (denominator X) < numerator X * Zpos (Qden c).
Proof. unfold accepts, setting_ok, Qlt, ratio. cbn [Qnum Qden]. intros. conjuncts. nia. Qed.

(* For one S, each size is written as a multiple of 1. *)
Theorem sound_for_one_size X t p : accepts X t p = true -> first_size X = 1 -> wobble X = 0 ->
  forall c : Q, (c < ratio X)%Q -> no_algorithm_is_competitive (problem_at X 1) c.
Proof.
  intros H Hfirst Hwobble c Hc. pose proof (gap_below X t p c H Hc).
  apply (sound_within_wobble X t p); auto; rewrite ?Hwobble; lia.
Qed.

(* S, and with it M, is fixed before the algorithm and the additive constant. *)
Theorem sound_in_the_limit X t p : accepts X t p = true ->
  forall c : Q, (c < ratio X)%Q -> exists S0, forall S, S0 <= S -> no_algorithm_is_competitive (problem_at X S) c.
Proof.
  intros H c Hc. destruct (gap_below X t p c H Hc) as (Hwobble & Hgap).
  set (low := Z.max 0 (Qnum c) * Zpos (denominator X)) in *. set (high := numerator X * Zpos (Qden c)) in *.
  exists (Z.max (first_size X) (wobble X * (low + high) + wobble X + 1)). intros S HS.
  assert (0 <= wobble X * (low + high)) by (clearbody low high; nia).
  apply (sound_within_wobble X t p); auto; try lia. fold low high. clearbody low high.
  assert (S <= (high - low) * S) by nia. lia.
Qed.
